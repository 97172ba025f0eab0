package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.KeySet
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.Measurement
import kotlinx.benchmark.Mode
import kotlinx.benchmark.Param
import kotlinx.benchmark.Warmup
import org.openjdk.jmh.annotations.Fork
import java.lang.management.ManagementFactory
import java.lang.management.MemoryType
import java.lang.ref.Reference

/**
 * Weighs sets by the growth of the live heap. The serial collector, told to leave no dead space, counts the bytes of
 * objects and nothing else; G1 would round each of a peer's large arrays up to whole regions.
 */
@Fork(1, jvmArgs = ["-Xms$HEAP", "-Xmx$HEAP", "-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0"])
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public open class WeighingBenchmark : ForkedBenchmark() {
    /** The live heap once the classes and shared state of a set are in it, since no one set pays for those. */
    internal fun baseline(rehearsal: () -> Unit): Long {
        rehearsal()
        liveBytes()
        return liveBytes()
    }

    /** The mean bytes a key at so many sizes from [keys] towards twice that, or at [keys] if there is one sample. */
    internal fun meanBytes(keys: Int, samples: Int, create: () -> KeySet, keyAt: (Long) -> Long): Double {
        val before = baseline { create().apply { repeat(minOf(keys, REHEARSED)) { add(keyAt(it.toLong())) } } }
        val set = create()
        var held = 0
        return DoubleArray(samples) { sample ->
            val size = if (samples == 1) keys else (keys * (1 + (sample + 0.5) / samples)).toInt()
            while (held < size) set.add(keyAt(held++.toLong()))
            check(set.size() == size.toLong()) { "the contenders disagree: one counts ${set.size()} keys, not $size" }
            (liveBytes(set) - before).toDouble() / size
        }.average()
    }
}

private const val REHEARSED = 10_000

/** The live heap while [held] is in it. */
internal fun liveBytes(held: Any? = null): Long {
    collectGarbage()
    val pools = ManagementFactory.getMemoryPoolMXBeans().filter { it.type == MemoryType.HEAP }
    return pools.sumOf { it.collectionUsage?.used ?: 0 }.also { Reference.reachabilityFence(held) }
}

/** What the benchmarks that weigh sets share. */
public open class MemoryBenchmark : WeighingBenchmark() {
    @Param("ROBINHOOD", "ELIDED", "JDK", "JCTOOLS", "BOOKKEEPER")
    public lateinit var contender: Contender

    internal fun baseline(): Long = baseline { contender.lean().addKeys(REHEARSED) }

    internal fun KeySet.addKeys(count: Int) = repeat(count) { add(keyAt(it.toLong())) }
}

/** Reads the mean bytes a key while a set grows from [keys] to twice that, so that no table is caught at its best. */
public open class BytesPerKeyBenchmark : MemoryBenchmark() {
    @Param("1000000")
    public var keys: Int = 0

    @Benchmark
    public fun weigh() {
        Gauge.reading = meanBytes(keys, samples = 10, contender::lean, ::keyAt)
    }
}

/** Reads the bytes of one small set, as the mean of so many that the JVM's own allocations vanish. */
public open class SmallSetBenchmark : MemoryBenchmark() {
    @Param("0", "100")
    public var keys: Int = 0

    @Benchmark
    public fun weigh() {
        val sets = arrayOfNulls<Any>(SETS)
        val before = baseline()
        for (i in sets.indices) sets[i] = contender.lean().apply { addKeys(keys) }.subject
        Gauge.reading = Math.rint((liveBytes(sets) - before).toDouble() / SETS)
    }

    private companion object {
        const val SETS = 10_000
    }
}
