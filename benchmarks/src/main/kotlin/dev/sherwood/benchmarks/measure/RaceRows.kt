package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.workloads.BatchGrowthBenchmark
import dev.sherwood.benchmarks.workloads.BatchLookupBenchmark
import dev.sherwood.benchmarks.workloads.BytesPerKeyBenchmark
import dev.sherwood.benchmarks.workloads.MixedBenchmark
import dev.sherwood.benchmarks.workloads.SlowestAddBenchmark
import dev.sherwood.benchmarks.workloads.SmallSetBenchmark

/** The rows of `race`, with their targets. */
internal object RaceRows {
    private const val SPACE = 1 shl 23
    private const val GROWN_KEYS = 4_000_000L

    private val clearLead = timesBest(1.3) + Target(2.0, Basis.Rival(Contender.JDK))
    private val holdsUp = Target(0.8, Basis.OwnFigureIn("threads2"), Contender.ELIDED)

    val full = listOf(
        mixed("load20", load = 20, updates = 10, clearLead),
        mixed("load60", load = 60, updates = 10, clearLead + elided(1.0)).withControl(),
        mixed("load80", load = 80, updates = 20, clearLead),
        mixed("updates", load = 50, updates = 100, timesBest(1.5) + elided(1.2)).withControl(),
        mixed("threads2", load = 60, updates = 20, emptyList()),
        mixed("threads16", load = 60, updates = 20, timesBest(1.2) + holdsUp, "16 threads, ")
            .copy(threads = 16).withControl(),
        mixed("cache", load = 60, updates = 10, timesBest(0.9), "in cache, ", space = 1 shl 14),
        Row(
            "batch",
            "lookups in batches of 1,024",
            BatchLookupBenchmark::class,
            Metric.THROUGHPUT,
            mapOf("space" to SPACE, "load" to 60),
            timesBest(1.2),
        ),
        Row(
            "growth",
            "4 million keys in batches, from empty",
            BatchGrowthBenchmark::class,
            Metric.rateOf(GROWN_KEYS, timed = false),
            mapOf("keys" to GROWN_KEYS),
            timesBest(1.2),
        ),
        Row(
            "slowest",
            "slowest of 10 million adds, less collector time",
            SlowestAddBenchmark::class,
            Metric.reading("ms"),
            mapOf("keys" to 10_000_000),
            timesBest(1.0 / 3),
        ),
        Row(
            "bytes",
            "memory, mean over 1 to 2 million keys",
            BytesPerKeyBenchmark::class,
            Metric.reading("bytes a key"),
            mapOf("keys" to 1_000_000),
            atMost(16) + elided(1.05),
        ),
        small("empty", "an empty set", keys = 0, bothAtMost(256)),
        small("small", "a set of 100 keys", keys = 100, bothAtMost(4096)),
    )

    /** What fits in about a minute. */
    val quick = full.filter { it.id in setOf("load60", "updates", "bytes") }.map { it.copy(entrants = Contender.usual) }

    private fun timesBest(bound: Double) = listOf(Target(bound, Basis.BestPeer))

    private fun elided(timesLockFree: Double) =
        Target(timesLockFree, Basis.Rival(Contender.ROBINHOOD), Contender.ELIDED)

    private fun Row.withControl() = copy(entrants = Contender.entries)

    private fun bothAtMost(bound: Int) = atMost(bound).flatMap { listOf(it, it.copy(subject = Contender.ELIDED)) }

    private fun atMost(bound: Int) = listOf(Target(bound.toDouble(), Basis.Absolute))

    private fun mixed(
        id: String,
        load: Int,
        updates: Int,
        targets: List<Target>,
        prefix: String = "",
        space: Int = SPACE,
    ) = Row(
        id,
        "$prefix$load% load, $updates% updates",
        MixedBenchmark::class,
        Metric.THROUGHPUT,
        mapOf("space" to space, "load" to load, "updates" to updates),
        targets,
    )

    private fun small(id: String, title: String, keys: Int, targets: List<Target>) =
        Row(id, title, SmallSetBenchmark::class, Metric.reading("bytes"), mapOf("keys" to keys), targets)
}
