package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.measure.Harness
import dev.sherwood.benchmarks.measure.Row
import dev.sherwood.benchmarks.measure.score
import dev.sherwood.benchmarks.measure.takeTurns
import dev.sherwood.benchmarks.report.Standings
import dev.sherwood.benchmarks.report.platform
import dev.sherwood.benchmarks.report.toText
import dev.sherwood.benchmarks.workloads.HEAP
import org.openjdk.jmh.results.RunResult
import picocli.CommandLine.Model.CommandSpec
import picocli.CommandLine.Option
import picocli.CommandLine.Spec

/** The options of every command that measures, and its loop over rows and contenders. */
internal class Measuring(defaultForks: Int = 4) {
    @Spec(Spec.Target.MIXEE)
    lateinit var spec: CommandSpec

    @Option(
        names = ["--contenders"],
        split = ",",
        paramLabel = "NAME",
        description = ["Measure only these of the contenders below."],
    )
    var contenders: MutableList<String> = mutableListOf()

    @Option(names = ["--forks"], paramLabel = "N", description = ["JVMs for each figure (default: \${DEFAULT-VALUE})."])
    var forks = defaultForks

    @Option(
        names = ["--seconds"],
        paramLabel = "S",
        description = ["Measured time in each JVM of a timed row, after warm-up (default: \${DEFAULT-VALUE})."],
    )
    var seconds = 1.0

    @Option(names = ["--heap"], paramLabel = "SIZE", description = ["Each JVM's heap (default: \${DEFAULT-VALUE})."])
    var heap = HEAP

    @Option(names = ["--jvm-arg"], paramLabel = "FLAG", description = ["A further flag for each JVM. Repeatable."])
    var jvmArgs: MutableList<String> = mutableListOf()

    fun validate(entrants: List<Entrant>) {
        spec.demand(forks >= 1) { "--forks must be at least 1, not $forks" }
        spec.demand(seconds in 0.001..3600.0) { "--seconds must be from 0.001 to 3600, not $seconds" }
        spec.demand(heap.matches(Regex("[1-9][0-9]*[mMgG]"))) { "--heap must be a size such as 512m or 8g, not $heap" }
        val ids = entrants.map { it.id }
        for (id in contenders) spec.demand(id in ids) { "no contender is named '$id'; there are ${ids.joinToString()}" }
    }

    /** A row that needs a larger heap than the usual gets it, unless the user has named one. */
    fun harness(forks: Int, row: Row? = null): Harness {
        val named = heap.takeIf { spec.commandLine().parseResult.hasMatchedOption("--heap") } ?: row?.heap
        val size = named ?: heap.takeUnless { row?.isUntuned == true }
        return Harness(forks, seconds, size?.let { listOf("-Xms$it", "-Xmx$it") }.orEmpty() + jvmArgs)
    }

    fun includes(id: String) = contenders.isEmpty() || id in contenders

    /** Measures and prints each row, and passes all the standings so far to [afterRow]. */
    fun measure(
        rows: List<Row>,
        withTargets: Boolean = false,
        afterRow: (List<Standings>) -> Unit = {},
    ): List<Standings> {
        val fields = rows.associateWith { row -> row.entrants.filter { includes(it.id) } }
        val total = fields.entries.sumOf { (row, entrants) -> rounds(row) * entrants.size }
        spec.demand(total > 0) { "none of the chosen contenders can take part" }
        val console = spec.commandLine()
        console.out.println("measured with ${platform()}")
        val standings = mutableListOf<Standings>()
        var started = 0
        val runs = mutableMapOf<Triple<Any, Entrant, Int>, RunResult>()
        for ((row, entrants) in fields.filterValues { it.isNotEmpty() }) {
            var turn = 0
            val scores = takeTurns(entrants, rounds(row)) {
                console.err.println("[${++started}/$total] ${row.id}: ${it.label}")
                runs.getOrPut(Triple(row.work, it, turn++ / entrants.size)) { harness(forks = 1, row).run(row, it) }
                    .score(row, it)
            }
            standings += Standings(row, scores, standings.toList())
            console.out.println("\n${standings.last().toText(withTargets)}")
            afterRow(standings)
        }
        return standings
    }

    private fun rounds(row: Row) = if (row.isExact) 1 else forks
}
