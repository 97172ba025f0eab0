package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.UuidContender
import dev.sherwood.benchmarks.contenders.WindowContender
import dev.sherwood.benchmarks.workloads.UuidBenchmark
import dev.sherwood.benchmarks.workloads.UuidBytesBenchmark
import dev.sherwood.benchmarks.workloads.WindowBenchmark
import dev.sherwood.benchmarks.workloads.WindowBytesBenchmark
import dev.sherwood.benchmarks.workloads.eventsFor

/** The rows of `events`, with their targets. */
internal object EventRows {
    private const val HELD = 2_000_000
    private const val WINDOWS = 10

    val quick = listOf(
        Row(
            "uuids",
            "5 million UUIDs, 10% updates",
            UuidBenchmark::class,
            Metric.THROUGHPUT,
            targets = listOf(Target(1.5, Basis.BestPeer, UuidContender.ROBINHOOD)),
            entrants = UuidContender.entries,
        ),
        Row(
            "uuids-mean",
            "UUIDs, mean over 1 to 2 million keys",
            UuidBytesBenchmark::class,
            Metric.reading("bytes a key"),
            targets = listOf(Target(32.0, Basis.Absolute, UuidContender.ROBINHOOD)),
            entrants = UuidContender.entries,
        ),
    )

    val full = quick + windowRows("longs", lead = 4.0) + windowRows("uuids", lead = 3.5)

    /** The targets are the least speed, and the most memory, as multiples of Caffeine's. */
    fun windowRows(kind: String, lead: Double, share: Double = 0.5): List<Row> {
        val ours = WindowContender.EXPIRING
        val speed = Row(
            "window-$kind",
            "a stream of $kind, 20% repeats, 2 million in the window",
            WindowBenchmark::class,
            Metric.rateOf(eventsFor(HELD).toLong() * WINDOWS, timed = false),
            mapOf("uuids" to (kind == "uuids"), "strings" to (kind == "strings"), "keys" to HELD, "windows" to WINDOWS),
            listOf(Target(lead, Basis.BestPeer, ours)),
            entrants = WindowContender.entries,
        )

        fun weighed(windows: Int, target: Target, vararg entrants: WindowContender) = speed.copy(
            id = "${speed.id}-after-$windows",
            title = "${speed.title}, after $windows windows",
            benchmark = WindowBytesBenchmark::class,
            metric = Metric.reading("bytes a key"),
            parameters = speed.parameters + ("windows" to windows),
            targets = listOf(target),
            entrants = entrants.toList(),
        )
        val third = weighed(3, Target(share, Basis.BestPeer, ours), ours, WindowContender.CAFFEINE_INLINE)
        return listOf(speed, third, weighed(WINDOWS, Target(1.0, Basis.OwnFigureIn(third.id), ours), ours))
    }
}
