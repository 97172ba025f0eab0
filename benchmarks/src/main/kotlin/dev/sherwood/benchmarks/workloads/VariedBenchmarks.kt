package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.contenders.Role
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Setup
import kotlinx.benchmark.TearDown
import org.openjdk.jmh.annotations.OperationsPerInvocation
import org.openjdk.jmh.annotations.Threads
import java.io.File
import java.lang.management.ManagementFactory
import java.lang.management.MemoryType
import kotlin.math.pow

private const val QUANTILE_BITS = 12
private const val ZIPF = 0.99

/**
 * Keys drawn by Zipf's law with an exponent of 0.99. A draw picks one of 4,096 equally likely ranges of ranks, and then
 * a rank in it evenly, which costs one read of a table that stays in cache.
 */
public open class SkewedBenchmark : MixedBenchmark() {
    private lateinit var quantiles: IntArray

    @Setup
    public fun tabulate() {
        // The weight of the ranks below r, counting from 0, is very nearly the integral of x^-s from 0.5 to r + 0.5.
        val (low, high) = listOf(0.5, space + 0.5).map { it.pow(1 - ZIPF) }
        val count = 1 shl QUANTILE_BITS
        quantiles = IntArray(count + 1) { ((low + (high - low) * it / count).pow(1 / (1 - ZIPF)) - 0.5).toInt() }
    }

    override fun keyFor(draw: Long, space: Int): Long {
        val range = (draw ushr Long.SIZE_BITS - QUANTILE_BITS).toInt()
        val first = quantiles[range]
        return keyAt(first + ((draw ushr 32 and 0xFFFFF) * (quantiles[range + 1] - first) ushr 20))
    }
}

/** Keys from outside the space, so that with no updates every operation is a miss. */
public open class MissBenchmark : MixedBenchmark() {
    override fun keyFor(draw: Long, space: Int): Long = keyAt(space + (draw ushr 32))
}

/** The paper's workload, which leaves word of the table's final state. */
public open class PaperBenchmark : MixedBenchmark() {
    /** The file that gets the load at the end, and if [survey] is set, the mean probe length and the bytes a key. */
    @Param("")
    public var facts: String = ""

    @Param("false")
    public var survey: Boolean = false

    @TearDown
    public fun report() {
        val size = set.size()
        val figures = mutableListOf<Double?>(100.0 * size / space)
        if (survey) {
            figures += set.meanProbeLength()
            val with = usedHeap()
            set = Contender.JDK.lean()
            figures += (with - usedHeap()).toDouble() / size
        }
        if (facts.isNotEmpty()) File(facts).appendText(figures.joinToString(" ", postfix = "\n"))
    }

    /** As the collection left it. A moment later, a thread may have taken another megabyte. */
    private fun usedHeap(): Long {
        collectGarbage()
        val pools = ManagementFactory.getMemoryPoolMXBeans().filter { it.type == MemoryType.HEAP }
        return pools.sumOf { it.collectionUsage?.used ?: 0L }
    }
}

/** Not a set: the least that any table must do. */
public enum class Limit(override val label: String, override val role: Role) : Entrant {
    LIMIT("the limit: one random read", Role.CONTROL),
}

/** Makes each key as the other workloads do, and reads one word of an array as large as the space. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(BenchmarkTimeUnit.MICROSECONDS)
@OperationsPerInvocation(BATCH)
@Threads(2)
public open class LimitBenchmark : ForkedBenchmark() {
    @Param
    public lateinit var contender: Limit

    @Param("8388608")
    public var space: Int = 0

    private lateinit var words: LongArray

    @Setup
    public fun fill() {
        words = LongArray(space) { 1 }
    }

    @Benchmark
    public fun read(draws: Draws): Long {
        var draw = draws.last
        var sum = 0L
        repeat(BATCH) {
            draw = nextDraw(draw)
            sum += words[((keyOf(draw, space) ushr 31) * space ushr 32).toInt()]
        }
        draws.last = draw
        return sum
    }
}
