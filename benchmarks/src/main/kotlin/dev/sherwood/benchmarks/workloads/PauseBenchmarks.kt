package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.benchmarks.contenders.SpeltKeys
import dev.sherwood.benchmarks.contenders.TextContender
import dev.sherwood.benchmarks.contenders.idOf
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Measurement
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Setup
import kotlinx.benchmark.Warmup
import java.lang.management.ManagementFactory

/** Of so many operations, one is an add of a new key and one a removal of the oldest. The rest are lookups. */
private const val ROUND = 8

private const val WARM_UP_SHARE = 8

/** What a [PauseBenchmark] reads, in milliseconds. */
internal enum class Pause(val title: String) {
    TOTAL("the collector's pauses in all"),
    LONGEST("the collector's longest pause"),
    SLOWEST("the slowest operation"),
    ;

    val label = name.lowercase()
}

/** A presized set holds so many [keys], while two threads do a fixed number of [operations] that each leave garbage. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public abstract class PauseBenchmark : ForkedBenchmark() {
    @Param("20000000")
    public var keys: Int = 0

    @Param("16000000")
    public var operations: Int = 0

    /** The bytes that the rest of the service allocates for each operation. */
    @Param("1024")
    public var garbage: Int = 0

    internal lateinit var set: KeySet

    /** The pauses of ZGC and Shenandoah have beans of their own, beside those of their concurrent cycles. */
    private val collectors = ManagementFactory.getGarbageCollectorMXBeans().filterNot { it.name.endsWith("Cycles") }

    internal abstract fun create(): KeySet

    @Setup
    public fun fill() {
        set = create()
        check(Crew(2).use { set.fill(keys, it) } == keys.toLong()) { "the set lost keys" }
        // What the fill has left is not charged to the steady load.
        collectGarbage()
        work(0, operations / WARM_UP_SHARE)
    }

    private fun work(first: Int, count: Int): List<Worker> {
        val batches = Batches(count)
        return Crew(2).use { crew ->
            crew.onEachThread { Worker().apply { batches.sumOf { from, to -> serve(first + from, first + to) } } }
        }
    }

    @Benchmark
    public fun serve() {
        val before = collectors.sumOf { it.collectionTime }
        val workers = work(operations / WARM_UP_SHARE, operations)
        Gauge.readings = mapOf(
            Pause.TOTAL to collectors.sumOf { it.collectionTime }.toDouble() - before,
            Pause.LONGEST to workers.maxOf { it.longestPause }.toDouble(),
            Pause.SLOWEST to workers.maxOf { it.slowestNanos } / 1e6,
        ).mapKeys { it.key.label }
    }

    private inner class Worker {
        private val draws = Draws()
        private val seen = LongArray(collectors.size) { collectors[it].collectionTime }
        var longestPause = 0L
        var slowestNanos = 0L

        fun serve(from: Int, to: Int): Int {
            var start = System.nanoTime()
            for (operation in from until to) {
                draws.litter = ByteArray(garbage)
                val oldest = (operation / ROUND).toLong()
                when (operation % ROUND) {
                    0 -> check(set.add(keyAt(oldest + keys))) { "a new key was present" }
                    1 -> set.remove(keyAt(oldest))
                    else -> set.contains(keyAt(oldest + keyAt(operation.toLong()) % keys))
                }
                val end = System.nanoTime()
                slowestNanos = maxOf(slowestNanos, end - start)
                start = end
            }
            // A batch leaves too little garbage to hold two collections.
            for ((i, collector) in collectors.withIndex()) {
                val total = collector.collectionTime
                longestPause = maxOf(longestPause, total - seen[i])
                seen[i] = total
            }
            return to - from
        }
    }
}

/** Its keys are `long`s. */
public open class LongPauseBenchmark : PauseBenchmark() {
    @Param("ROBINHOOD", "JDK", "JCTOOLS", "BOOKKEEPER")
    public lateinit var contender: Contender

    override fun create() = contender.steady(keys, space = 2 * keys)
}

/** Its keys are ids of 36 characters. */
public open class TextPauseBenchmark : PauseBenchmark() {
    @Param("ROBINHOOD", "JDK", "ECLIPSE")
    public lateinit var contender: TextContender

    override fun create() = SpeltKeys(contender.set(keys), ::idOf)
}
