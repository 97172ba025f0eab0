package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.Failure
import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.contenders.TextContender
import dev.sherwood.benchmarks.contenders.UuidContender
import dev.sherwood.benchmarks.input.Census
import dev.sherwood.benchmarks.input.Column
import dev.sherwood.benchmarks.input.KeyReader
import dev.sherwood.benchmarks.input.Spool
import dev.sherwood.benchmarks.input.census
import dev.sherwood.benchmarks.input.censusOfTexts
import dev.sherwood.benchmarks.measure.Metric
import dev.sherwood.benchmarks.measure.Row
import dev.sherwood.benchmarks.workloads.ReplayBenchmark
import dev.sherwood.benchmarks.workloads.ReplayMemoryBenchmark
import dev.sherwood.benchmarks.workloads.TextReplayBenchmark
import dev.sherwood.benchmarks.workloads.TextReplayMemoryBenchmark
import dev.sherwood.benchmarks.workloads.UuidReplayBenchmark
import dev.sherwood.benchmarks.workloads.UuidReplayMemoryBenchmark
import picocli.CommandLine.Command
import picocli.CommandLine.Mixin
import picocli.CommandLine.Option
import picocli.CommandLine.Parameters
import java.nio.file.Path
import kotlin.io.path.fileSize

@Command(name = "replay", description = ["Ingest your own keys: count them, then compare speed and memory."])
internal class ReplayCommand : Subcommand() {
    @Parameters(
        paramLabel = "FILE",
        description = [
            "One key a line, or a table with --column; - is standard input. A key is signed or unsigned 64-bit " +
                "decimal, 0x hex, or a UUID. " +
                "UTF-8 or UTF-16, plain or in gzip, xz, zstd, bzip2 or a zip of one file. " +
                "A title or header is skipped. A line has at most ${KeyReader.MAX_LINE} characters.",
        ],
    )
    lateinit var file: Path

    @Option(
        names = ["--column"],
        paramLabel = "NAME|N",
        description = [
            "The column of keys: its name in any letter case, or its place from 1. " +
                "Commas, semicolons, tabs, bars or spaces part the columns.",
        ],
    )
    var column: String? = null

    @Option(
        names = ["--text"],
        description = [
            "Take each line or cell as a string, exactly but for its quotes and the spaces around it. No line of a " +
                "list is a title, and a table has a header only if --column gives a name.",
        ],
    )
    var text = false

    @Option(names = ["--count-only"], description = ["Stop after the counts. Memory follows the distinct keys."])
    var countOnly = false

    @Option(
        names = ["--threads"],
        paramLabel = "N",
        description = ["Threads that ingest (default: \${DEFAULT-VALUE})."],
    )
    var threads = Runtime.getRuntime().availableProcessors().coerceIn(2, 8)

    @Mixin
    var measuring = Measuring()

    override val choices = mapOf("Contenders" to Contender.entries.map { it.id })

    private val name get() = KeyReader.nameOf(file)

    override fun run() {
        measuring.validate(Contender.usual)
        spec.demand(threads in 1..1024) { "--threads must be from 1 to 1024, not $threads" }
        spec.demand(column?.let { Column.of(it) != null } ?: true) {
            "--column must be a name, or a number from 1, not '$column'"
        }
        if (countOnly) count(null) else Spool().use { compare(count(it), it) }
    }

    private fun count(spool: Spool?): Census {
        val census = try {
            KeyReader.open(file, column?.let(Column::of), text, err::println)
                .use { if (text) it.censusOfTexts(spool) else it.census(threads, spool) }
        } catch (e: OutOfMemoryError) {
            throw Failure("the distinct keys of $name do not fit in memory; $LARGER_HEAP", e)
        }
        out.println("keys: ${census.keys}")
        out.println("distinct: ${census.distinct}")
        return census
    }

    private fun compare(census: Census, spool: Spool) {
        if (census.keys == 0L) return err.println("$name has no keys, so there is nothing to measure")
        val most = if (census.areUuids) Spool.MAX_KEYS / 2 else Spool.MAX_KEYS
        if (census.keys > most) throw Failure("at most $most keys can be timed; use --count-only")
        if (text &&
            spool.path.fileSize() > most
        ) {
            throw Failure("at most 2 GB of strings can be timed; use --count-only")
        }
        val (timing, weighing) = when {
            text -> TextReplayBenchmark::class to TextReplayMemoryBenchmark::class
            census.areUuids -> UuidReplayBenchmark::class to UuidReplayMemoryBenchmark::class
            else -> ReplayBenchmark::class to ReplayMemoryBenchmark::class
        }
        val speed = Row(
            "speed",
            "ingest into an empty set, threads: $threads",
            timing,
            Metric.rateOf(census.keys, timed = true),
            mapOf("spool" to spool.path, "distinct" to census.distinct, "threads" to threads),
            entrants = entrantsFor(census),
        )
        val memory = speed.copy(
            id = "memory",
            title = "the set afterwards, by distinct key",
            benchmark = weighing,
            metric = Metric.reading("bytes a key"),
        )
        measuring.measure(listOf(speed, memory))
    }

    /** Those who can hold the keys. It says why each other is left out. */
    private fun entrantsFor(census: Census): List<Entrant> {
        val (kind, able) = when {
            text -> "strings" to listOf(TextContender.ROBINHOOD, TextContender.JDK)
            census.areUuids -> "UUIDs" to UuidContender.entries
            else -> "" to Contender.usual
        }
        val objections = Contender.usual.filter { measuring.includes(it.id) }.associate { contender ->
            val why = if (able.none {
                    it.id == contender.id
                }
            ) {
                "it holds no $kind"
            } else {
                contender.objectionTo(census.lowestKey)
            }
            why?.let { out.println("${contender.label} is left out: $it") }
            contender.id to why
        }
        return able.filter { objections[it.id] == null }
    }
}
