package dev.sherwood.benchmarks.workloads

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
public open class MemoryBenchmark : SetBenchmark() {
    /** The live heap once the contender's classes and shared state are in it, since no one set pays for those. */
    internal fun baseline(): Long {
        contender.lean().addKeys(0, 10_000)
        liveBytes()
        return liveBytes()
    }

    /** The live heap while [held] is in it. */
    internal fun liveBytes(held: Any? = null): Long {
        collectGarbage()
        val pools = ManagementFactory.getMemoryPoolMXBeans().filter { it.type == MemoryType.HEAP }
        return pools.sumOf { it.collectionUsage?.used ?: 0 }.also { Reference.reachabilityFence(held) }
    }

    internal fun KeySet.addKeys(from: Int, to: Int) {
        for (i in from until to) add(keyAt(i.toLong()))
    }
}

/** Reads the mean bytes a key while a set grows from [keys] to twice that, so that no table is caught at its best. */
public open class BytesPerKeyBenchmark : MemoryBenchmark() {
    @Param("1000000")
    public var keys: Int = 0

    @Benchmark
    public fun weigh(result: Gauge) {
        val before = baseline()
        val set = contender.lean()
        var held = 0
        result.reading = DoubleArray(SAMPLES) { sample ->
            val size = (keys * (1 + (sample + 0.5) / SAMPLES)).toInt()
            set.addKeys(held, size)
            held = size
            (liveBytes(set) - before).toDouble() / size
        }.average()
        checkCount(set.size(), held.toLong())
    }

    private companion object {
        const val SAMPLES = 10
    }
}

/** Reads the bytes of one small set, as the mean of so many that the JVM's own allocations vanish. */
public open class SmallSetBenchmark : MemoryBenchmark() {
    @Param("0", "100")
    public var keys: Int = 0

    @Benchmark
    public fun weigh(result: Gauge) {
        val sets = arrayOfNulls<Any>(SETS)
        val before = baseline()
        for (i in sets.indices) sets[i] = contender.lean().apply { addKeys(0, keys) }.subject
        result.reading = Math.rint((liveBytes(sets) - before).toDouble() / SETS)
    }

    private companion object {
        const val SETS = 10_000
    }
}
