package dev.sherwood.benchmarks.paper

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.measure.Harness
import dev.sherwood.benchmarks.measure.Metric
import dev.sherwood.benchmarks.measure.Row
import dev.sherwood.benchmarks.workloads.Limit
import dev.sherwood.benchmarks.workloads.LimitBenchmark
import dev.sherwood.benchmarks.workloads.PaperBenchmark
import java.io.File
import java.io.IOException
import java.util.zip.CRC32

internal val PAPER_RIVALS = listOf(Contender.HOPSCOTCH, Contender.PROBING, Contender.CHAINING)
internal val PAPER_ENTRANTS: List<Entrant> =
    Contender.held + Contender.PAPER + PAPER_RIVALS + Contender.peers + Limit.LIMIT

/** The update rate whose single-threaded cells also measure probe lengths and memory. */
internal const val SURVEYED_UPDATES = 10

/** Measures cells of the paper's grid, each in JVMs of its own. */
internal class Experiment(
    private val harness: Harness,
    private val slots: Int,
    private val drift: Boolean,
    private val countsMisses: Boolean,
) {
    fun measure(cell: Cell): Figures {
        val entrant = PAPER_ENTRANTS.single { it.id == cell.contender }
        val facts = File.createTempFile("sherwood", ".facts")
        try {
            val score = harness.measure(rowOf(cell, facts), entrant, countsMisses && cell.threads == 1)
            val forks = facts.readLines().map { it.split(" ").map(String::toDoubleOrNull) }
            val columns = listOf(Figure.FINAL_LOAD, Figure.PROBE_LENGTH, Figure.BYTES_PER_KEY)
            val reported = columns.mapIndexed { i, figure ->
                figure to forks.mapNotNull { it.getOrNull(i) }.takeIf { it.isNotEmpty() }?.average()
            }
            val timed = listOf(
                Figure.MEDIAN to score.median,
                Figure.LOWEST to score.lowest,
                Figure.HIGHEST to score.highest,
                Figure.CACHE_MISSES_PER_OP to score.cacheMisses,
            )
            return (timed + reported).mapNotNull { (figure, value) -> value?.let { figure to it } }.toMap()
        } finally {
            facts.delete()
        }
    }

    private fun rowOf(cell: Cell, facts: File): Row {
        val space = mapOf("space" to slots)
        val limit = Row("$cell", "", LimitBenchmark::class, Metric.THROUGHPUT, space, threads = cell.threads)
        if (cell.contender == Limit.LIMIT.id) return limit
        val workload = mapOf(
            "load" to cell.load,
            "updates" to cell.updates,
            "drift" to drift,
            "facts" to facts,
            "survey" to (cell.threads == 1 && cell.updates == SURVEYED_UPDATES && !drift),
        )
        return limit.copy(benchmark = PaperBenchmark::class, parameters = limit.parameters + workload)
    }
}

/** Whether Linux's `perf` is installed and can count this machine's cache misses. Most virtual machines cannot. */
internal fun hasCacheCounters(): Boolean = try {
    val perf = ProcessBuilder("perf", "stat", "-x,", "-e", "cache-misses", "true").redirectErrorStream(true).start()
    val output = perf.inputReader().use { it.readText() }
    perf.waitFor() == 0 && Regex("(?m)^\\d+,.*cache-misses").containsMatchIn(output)
} catch (_: IOException) {
    false
}

internal fun processorName(): String = File("/proc/cpuinfo").takeIf { it.canRead() }
    ?.useLines { lines -> lines.find { it.startsWith("model name") } }?.substringAfter(":")?.trim()
    ?: System.getProperty("os.name")

/** A checksum of the jar, so that figures from before and after a change to the code are never mixed. */
internal fun buildId(): String {
    val jar = File(Experiment::class.java.protectionDomain.codeSource.location.toURI())
    return if (jar.isFile) CRC32().apply { update(jar.readBytes()) }.value.toString(16) else "no jar"
}
