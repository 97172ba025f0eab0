package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.Failure
import dev.sherwood.benchmarks.report.fixed
import dev.sherwood.benchmarks.soak.Soaked
import dev.sherwood.benchmarks.soak.Tide
import dev.sherwood.benchmarks.soak.everyCollection
import dev.sherwood.benchmarks.workloads.Crew
import dev.sherwood.benchmarks.workloads.collectGarbage
import picocli.CommandLine.Command
import picocli.CommandLine.Option
import kotlin.time.Duration.Companion.minutes
import kotlin.time.TimeSource

@Command(
    name = "soak",
    description = ["Take every collection through growth, churn, scans and draining; check each key and the heap."],
)
internal class SoakCommand : Subcommand() {
    @Option(names = ["--minutes"], paramLabel = "M", description = ["Start no round after this (default: 20)."])
    var minutes = 20.0

    @Option(names = ["--threads"], paramLabel = "N", description = ["Default: four times the cores."])
    var threads = 4 * Runtime.getRuntime().availableProcessors()

    @Option(names = ["--keys"], paramLabel = "N", description = ["Keys at the peak (default: \${DEFAULT-VALUE})."])
    var keys = 500_000

    override fun run() {
        spec.demand(minutes >= 0) { "--minutes must not be negative, but is $minutes" }
        spec.demand(threads in 1..4096) { "--threads must be from 1 to 4096, not $threads" }
        spec.demand(keys in 1..1_000_000_000) { "--keys must be from 1 to 1000000000, not $keys" }
        // They last the whole soak, and each round has new keys, so that anything left behind piles up.
        val collections = everyCollection()
        val start = TimeSource.Monotonic.markNow()
        val heaps = mutableListOf<Double>()
        var operations = 0L
        Crew(threads).use { crew ->
            do {
                operations += collections.sumOf { tide(it, heaps.size, crew) }
                heaps += liveMegabytes()
                err.println("round ${heaps.size}, ${start.elapsedNow().inWholeSeconds} s: ${heaps.last().fixed(1)} MB")
                if (heaps.last() > 2 * heaps.first() + SLACK_MEGABYTES) {
                    throw Failure(
                        "the drained heap has grown from ${heaps.first().fixed(1)} to ${heaps.last().fixed(1)} MB",
                    )
                }
            } while (start.elapsedNow() < minutes.minutes)
        }
        out.println("rounds: ${heaps.size}, each of ${collections.joinToString { it.name }}")
        out.println("operations: $operations on $threads threads, with every key accounted for")
        out.println("drained heap: ${heaps.first().fixed(1)} MB at first, ${heaps.last().fixed(1)} MB at last")
    }

    private fun tide(subject: Soaked, round: Int, crew: Crew) = try {
        Tide(subject, first = (round.toLong() shl 32) - keys / 2, keys, threads).run(crew)
    } catch (e: IllegalStateException) {
        throw Failure("${subject.name} failed in round ${round + 1}: ${e.message}", e)
    } catch (e: OutOfMemoryError) {
        throw Failure("${subject.name} ran out of memory in round ${round + 1}; $LARGER_HEAP, or fewer --keys", e)
    }

    private fun liveMegabytes(): Double {
        collectGarbage()
        return Runtime.getRuntime().run { totalMemory() - freeMemory() } / 1e6
    }

    private companion object {
        /** For what the JVM itself goes on loading and compiling. */
        const val SLACK_MEGABYTES = 4
    }
}
