package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.Failure
import dev.sherwood.benchmarks.paper.Cell
import dev.sherwood.benchmarks.paper.Experiment
import dev.sherwood.benchmarks.paper.PAPER_ENTRANTS
import dev.sherwood.benchmarks.paper.Report
import dev.sherwood.benchmarks.paper.Results
import dev.sherwood.benchmarks.paper.buildId
import dev.sherwood.benchmarks.paper.hasCacheCounters
import dev.sherwood.benchmarks.paper.processorName
import dev.sherwood.benchmarks.paper.replaceWith
import dev.sherwood.benchmarks.report.platform
import dev.sherwood.benchmarks.workloads.Limit
import picocli.CommandLine.Command
import picocli.CommandLine.Mixin
import picocli.CommandLine.Option
import java.io.FileOutputStream
import kotlin.time.Duration.Companion.seconds
import kotlin.time.TimeSource

@Command(
    name = "paper",
    description = ["Repeat the paper's evaluation: about half an hour on two cores. Run it again to resume."],
)
internal class PaperCommand : Subcommand() {
    @Option(names = ["--quick"], description = ["Under five minutes: two loads, 10%% updates, two thread counts."])
    var quick = false

    @Option(names = ["--full"], description = ["The paper's five runs of ten seconds for each figure."])
    var full = false

    @Option(names = ["--threads"], split = ",", paramLabel = "N", description = ["Default: one to twice the cores."])
    var threads: MutableList<Int> = mutableListOf()

    @Option(names = ["--loads"], split = ",", paramLabel = "PERCENT", description = ["Default: 20,40,60,80."])
    var loads: MutableList<Int> = mutableListOf()

    @Option(names = ["--updates"], split = ",", paramLabel = "PERCENT", description = ["Default: 10,20."])
    var updates: MutableList<Int> = mutableListOf()

    @Option(names = ["--slots"], paramLabel = "N", description = ["Slots and keys (default: \${DEFAULT-VALUE})."])
    var slots = 1 shl 23

    @Option(names = ["--drift"], description = ["Add and remove equally, as the paper does; the load drifts to 50%%."])
    var drift = false

    @Mixin
    var output = Output()

    @Mixin
    var measuring = Measuring(defaultForks = 1)

    override val choices = mapOf("Contenders" to PAPER_ENTRANTS.map { it.id })

    override fun run() {
        validate()
        val given = spec.commandLine().parseResult
        if (!given.hasMatchedOption("--seconds")) {
            measuring.seconds = if (full) {
                10.0
            } else if (quick) {
                0.4
            } else {
                1.5
            }
        }
        if (!given.hasMatchedOption("--forks") && full) measuring.forks = 5
        FileOutputStream(output.file("results.lock").toFile()).channel.use { channel ->
            channel.tryLock() ?: throw Failure("another run is using ${output.folder}; give another --out")
            measure()
        }
    }

    private fun measure() {
        val (csv, html) = listOf("results.csv", "report.html").map(output::file)
        val results = Results(csv, settings())
        val wanted = grid()
        val left = wanted - results.cells.keys
        if (left.size < wanted.size) err.println("resuming: ${wanted.size - left.size} of ${wanted.size} are in $csv")

        val experiment = Experiment(measuring.harness(measuring.forks), slots, drift, hasCacheCounters())
        val start = TimeSource.Monotonic.markNow()
        for ((done, cell) in left.withIndex()) {
            val toGo = (start.elapsedNow() * (left.size - done) / maxOf(done, 1)).inWholeSeconds.seconds
            val place = "${cell.load}% load, ${cell.updates}% updates, threads: ${cell.threads}"
            err.println("[${done + 1}/${left.size}] ${cell.contender}, $place" + if (done > 0) "; $toGo left" else "")
            results.record(cell, experiment.measure(cell))
            html.replaceWith(Report(results).toHtml())
        }
        val report = Report(results)
        html.replaceWith(report.toHtml())
        out.println("${report.summary()}\nfigures: $csv\nreport: $html")
    }

    private fun validate() {
        measuring.validate(PAPER_ENTRANTS)
        spec.demand(!quick || !full) { "give --quick or --full, not both" }
        spec.demand(threads.all { it in 1..4096 }) { "--threads must be from 1 to 4096, not $threads" }
        spec.demand(loads.all { it in 1..80 }) { "--loads must be from 1 to 80, not $loads" }
        spec.demand(updates.all { it in 0..100 }) { "--updates must be from 0 to 100, not $updates" }
        spec.demand(slots.countOneBits() == 1 && slots in 4096..(1 shl 28)) {
            "--slots must be a power of two from 4096 to ${1 shl 28}, not $slots"
        }
        // Checked now, since a run that has started cannot change its heap. The JDK's set is the largest.
        val megabytes = measuring.heap.dropLast(1).toDouble() * if (measuring.heap.last() in "gG") 1024 else 1
        val needed = 256 + 80L * slots / (1 shl 20)
        spec.demand(megabytes >= needed) { "--slots $slots needs a --heap of at least ${needed}m" }
    }

    private fun settings() = mapOf(
        "slots" to "$slots",
        "drift" to "$drift",
        "forks" to "${measuring.forks}",
        "seconds" to "${measuring.seconds}",
        "flags" to (listOf("-Xmx${measuring.heap}") + measuring.jvmArgs).joinToString(" "),
        "build" to buildId(),
        "jdk" to platform(),
        "machine" to processorName(),
    )

    /** Contenders vary fastest, so that those which are compared are measured within a minute of each other. */
    private fun grid(): List<Cell> {
        val cores = Runtime.getRuntime().availableProcessors()
        // On a large machine, every count would take days.
        val usual = (listOf(1, 2, 3) + generateSequence(4) { 2 * it }.takeWhile { it < 2 * cores } + cores + 2 * cores)
        val counts = threads.ifEmpty { if (quick) listOf(1, cores) else usual.filter { it <= 2 * cores }.sorted() }
        val rates = updates.ifEmpty { if (quick) listOf(10) else listOf(10, 20) }
        val entrants = PAPER_ENTRANTS.filter { measuring.includes(it.id) }
        return loads.ifEmpty { if (quick) listOf(40, 80) else listOf(20, 40, 60, 80) }.flatMap { load ->
            rates.map {
                load to
                    it
            }
        }
            .flatMap { (load, rate) -> counts.map { Cell("", load, rate, it) } }
            .flatMap { place ->
                entrants.map { (if (it == Limit.LIMIT) Cell("", 0, 0, place.threads) else place).copy(it.id) }
            }.distinct()
    }
}
