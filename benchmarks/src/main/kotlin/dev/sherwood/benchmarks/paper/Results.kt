package dev.sherwood.benchmarks.paper

import dev.sherwood.benchmarks.Failure
import dev.sherwood.benchmarks.report.fixed
import java.nio.file.Path
import java.nio.file.StandardCopyOption
import kotlin.io.path.exists
import kotlin.io.path.moveTo
import kotlin.io.path.name
import kotlin.io.path.readLines
import kotlin.io.path.writeText

/** One place in the paper's grid. The limit has no load or updates, and gives both as zero. */
internal data class Cell(val contender: String, val load: Int, val updates: Int, val threads: Int)

/** The figures of a cell, by name. Those that it lacks are left out. */
internal typealias Figures = Map<Figure, Double>

internal enum class Figure {
    MEDIAN,
    LOWEST,
    HIGHEST,
    FINAL_LOAD,
    PROBE_LENGTH,
    BYTES_PER_KEY,
    CACHE_MISSES_PER_OP,
}

/**
 * The CSV file of a run, which is also its checkpoint.
 *
 * @property settings all that makes two figures comparable, by column; a file with other settings is not resumed
 */
internal class Results(private val file: Path, val settings: Map<String, String>) {
    private val header = listOf("contender", "load", "updates", "threads") +
        Figure.entries.map { it.name.lowercase() } + settings.keys
    private val values = settings.values.map { it.replace(Regex("[,\"\\r\\n]"), " ") }
    private val figures = LinkedHashMap<Cell, Figures>()

    val cells: Map<Cell, Figures> get() = figures

    init {
        val lines = if (file.exists()) file.readLines().map { it.removePrefix("\uFEFF").split(",") } else emptyList()
        if (lines.isNotEmpty() && lines.first() != header) refuse("line 1 is not the header of these results")
        lines.forEachIndexed { i, line -> if (i > 0 && line != listOf("")) load(line, "line ${i + 1}") }
    }

    private fun load(line: List<String>, where: String) {
        if (line.size != header.size) refuse("$where has ${line.size} columns, not ${header.size}")
        settings.keys.zip(values.zip(line.takeLast(values.size))) { name, (ours, theirs) ->
            if (ours != theirs) refuse("$where was measured with $name of '$theirs', not '$ours'")
        }
        val (load, updates, threads) = line.slice(1..3).map {
            it.toIntOrNull() ?: refuse("$where has '$it' for a count")
        }
        val numbers = Figure.entries.zip(line.drop(4)).filter { it.second.isNotEmpty() }.associate { (name, text) ->
            name to (text.toDoubleOrNull() ?: refuse("$where has '$text' for a figure"))
        }
        if (Figure.MEDIAN !in numbers) refuse("$where has no median")
        figures[Cell(line[0], load, updates, threads)] = numbers
    }

    private fun refuse(why: String): Nothing = throw Failure("cannot resume $file: $why; give another --out")

    fun record(cell: Cell, measured: Figures) {
        figures[cell] = measured
        val lines = figures.map { (at, numbers) ->
            listOf(at.contender, at.load, at.updates, at.threads) +
                Figure.entries.map { numbers[it]?.fixed(3).orEmpty() } + values
        }
        file.replaceWith((listOf(header) + lines).joinToString("") { it.joinToString(",", postfix = "\n") })
    }
}

/** Writes the whole text or none of it, whenever the process is stopped. */
internal fun Path.replaceWith(text: String) {
    resolveSibling("$name.part").apply { writeText(text) }.moveTo(this, StandardCopyOption.ATOMIC_MOVE)
}
