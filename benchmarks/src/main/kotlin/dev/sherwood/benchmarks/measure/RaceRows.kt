package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.workloads.BatchGrowthBenchmark
import dev.sherwood.benchmarks.workloads.BatchLookupBenchmark
import dev.sherwood.benchmarks.workloads.BytesPerKeyBenchmark
import dev.sherwood.benchmarks.workloads.Limit
import dev.sherwood.benchmarks.workloads.LimitBenchmark
import dev.sherwood.benchmarks.workloads.MissBenchmark
import dev.sherwood.benchmarks.workloads.MixedBenchmark
import dev.sherwood.benchmarks.workloads.SkewedBenchmark
import dev.sherwood.benchmarks.workloads.SlowestAddBenchmark
import dev.sherwood.benchmarks.workloads.SmallSetBenchmark
import java.math.MathContext

/** The rows of `race`, with their targets. */
internal object RaceRows {
    private const val SPACE = 1 shl 23
    private const val GROWN_KEYS = 4_000_000L

    private val jdk = Basis.Rival(Contender.JDK)
    private val clearLead = timesBest(1.5) + Target(2.0, jdk)
    private val heldIsLevel = Target(1.0, Basis.BestPeer, Contender.ROBINHOOD_HELD)
    private val nearFastutil = Target(0.95, Basis.Rival(Contender.FASTUTIL))
    private val holdsUp = Target(0.8, Basis.OwnFigureIn("threads2"), Contender.ELIDED)

    private val slowest = Row(
        "slowest",
        "slowest of 10 million adds, less collector time",
        SlowestAddBenchmark::class,
        Metric.reading("ms"),
        mapOf("keys" to 10_000_000),
        listOf(Target(1.0 / 60, jdk)),
        extras = setOf(Contender.JCTOOLS),
    )

    val full = listOf(
        mixed("load20", load = 20, updates = 10, timesBest(1.5)),
        mixed("load60", load = 60, updates = 10, clearLead + elided(1.0)).withControl().copy(extras = emptySet()),
        mixed("load80", load = 80, updates = 20, timesBest(1.2)),
        mixed("updates", load = 50, updates = 100, timesBest(1.3) + elidedTimesBest(1.5)).withControl(),
        mixed("threads2", load = 60, updates = 20, timesBest(1.5)),
        mixed("threads16", load = 60, updates = 20, timesBest(1.5) + holdsUp, "16 threads, ")
            .copy(threads = 16, warmUp = 4).withControl(),
        mixed("cold", load = 60, updates = 20, timesBest(0.7), "the first second of 16 threads, ")
            .copy(threads = 16, warmUp = 0),
        mixed("service", load = 60, updates = 10, timesBest(1.5), "32 bytes of garbage each, ")
            .let { it.copy(parameters = it.parameters + ("garbage" to 32), stretch = 3) },
        mixed("cache", load = 60, updates = 10, timesBest(0.85), space = 1 shl 14)
            .copy(extras = emptySet()),
        mixed("skewed", load = 60, updates = 10, timesBest(1.0), "skewed, ")
            .copy(benchmark = SkewedBenchmark::class),
        mixed("misses", load = 60, updates = 0, timesBest(0.85))
            .copy(title = "${keysAt(60)}, lookups of absent keys", benchmark = MissBenchmark::class),
        mixed("held80", load = 80, updates = 10, listOf(heldIsLevel), "ours 80% full, ")
            .copy(entrants = Contender.held + Contender.peers),
        mixed("single", load = 60, updates = 10, listOf(nearFastutil), "one thread, ")
            .copy(threads = 1, entrants = listOf(Contender.ROBINHOOD, Contender.ELIDED, Contender.FASTUTIL)),
        mixed("keys8m", load = 50, updates = 10, timesBest(1.5), space = 16_000_000),
        mixed("keys80m", load = 50, updates = 10, timesBest(1.5), space = 160_000_000)
            .copy(heap = "12g", extras = setOf(Contender.ELIDED, Contender.JDK, Contender.BOOKKEEPER)),
        Row("limit", "one random read", LimitBenchmark::class, Metric.THROUGHPUT, entrants = Limit.entries),
        Row(
            "batch",
            "${keysAt(60)}, lookups in batches",
            BatchLookupBenchmark::class,
            Metric.THROUGHPUT,
            mapOf("space" to SPACE, "load" to 60),
            timesBest(1.7),
            extras = setOf(Contender.JDK),
        ),
        Row(
            "growth",
            "4 million keys in batches, from empty",
            BatchGrowthBenchmark::class,
            Metric.rateOf(GROWN_KEYS, timed = false),
            mapOf("keys" to GROWN_KEYS),
            timesBest(1.0) + elidedTimesBest(1.2),
            extras = setOf(Contender.JDK, Contender.JCTOOLS),
        ),
        slowest,
        slowest.copy(
            id = "slowest-raw",
            title = "slowest of 10 million adds",
            metric = Metric.reading("ms", SlowestAddBenchmark.RAW),
            targets = emptyList(),
        ),
        Row(
            "bytes",
            "memory, mean over 1 to 2 million keys",
            BytesPerKeyBenchmark::class,
            Metric.reading("bytes a key"),
            mapOf("keys" to 1_000_000),
            atMost(16) + Target(0.25, jdk) + elided(1.05),
        ),
        large("bytes8m", 8), large("bytes80m", 80),
        small("empty", "an empty set", keys = 0, bothAtMost(256)),
        small("small", "a set of 100 keys", keys = 100, bothAtMost(4096)),
    ) + WholeRows.full + PauseRows.full

    /** What fits in two minutes, with two JVMs for each contender. */
    val quick = full.filter { it.id in setOf("load60", "updates", "bytes") }
        .map { it.copy(entrants = Contender.usual).withoutExtras() }

    private fun timesBest(bound: Double) = listOf(Target(bound, Basis.BestPeer))

    private fun elidedTimesBest(bound: Double) = Target(bound, Basis.BestPeer, Contender.ELIDED)

    private fun elided(timesLockFree: Double) =
        Target(timesLockFree, Basis.Rival(Contender.ROBINHOOD), Contender.ELIDED)

    private fun Row.withControl() = copy(entrants = Contender.usual + Contender.LOCKED)

    private fun bothAtMost(bound: Int) = atMost(bound).flatMap { listOf(it, it.copy(subject = Contender.ELIDED)) }

    private fun atMost(bound: Int) = listOf(Target(bound.toDouble(), Basis.Absolute))

    /** The size of a set that holds this percentage of a space of keys, in round figures. */
    private fun keysAt(load: Int, space: Int = SPACE): String {
        val keys = space / 100.0 * load
        val (scale, word) = if (keys < 1e6) 1e3 to "thousand" else 1e6 to "million"
        return "${(keys / scale).toBigDecimal().round(MathContext(2)).stripTrailingZeros().toPlainString()} $word keys"
    }

    private fun mixed(
        id: String,
        load: Int,
        updates: Int,
        targets: List<Target>,
        prefix: String = "",
        space: Int = SPACE,
    ) = Row(
        id,
        "$prefix${keysAt(load, space)}, $updates% updates",
        MixedBenchmark::class,
        Metric.THROUGHPUT,
        mapOf("space" to space, "load" to load, "updates" to updates),
        targets,
        extras = setOf(Contender.JDK),
    )

    private fun large(id: String, millions: Int) = Row(
        id,
        "memory, mean over ${millions / 2} to $millions million keys",
        BytesPerKeyBenchmark::class,
        Metric.reading("bytes a key"),
        mapOf("keys" to millions * 500_000),
        atMost(16),
        entrants = listOf(Contender.ROBINHOOD),
        heap = "6g",
    )

    private fun small(id: String, title: String, keys: Int, targets: List<Target>) =
        Row(id, title, SmallSetBenchmark::class, Metric.reading("bytes"), mapOf("keys" to keys), targets)
}
