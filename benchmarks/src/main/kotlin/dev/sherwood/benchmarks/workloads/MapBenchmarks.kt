package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.benchmarks.contenders.MapContender
import dev.sherwood.benchmarks.contenders.Names
import dev.sherwood.benchmarks.contenders.Shape
import dev.sherwood.benchmarks.contenders.toBit
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Setup
import org.openjdk.jmh.annotations.OperationsPerInvocation
import org.openjdk.jmh.annotations.Threads
import java.lang.ref.Reference
import java.util.concurrent.ThreadLocalRandom

private val Shape.hasLongKeys get() = this == Shape.LONG_TO_LONG || this == Shape.LONG_TO_OBJECT

private fun Shape.keyFor(index: Long) = if (hasLongKeys) keyAt(index) else index

/** Strings of about 13 characters, whose hash codes are already cached. */
private fun Shape.names(count: Int): Names {
    fun make() = Array(if (hasLongKeys) 0 else count) { keyAt(it.toLong()).toString(36).also(String::hashCode) }
    val stored = make()
    return Names(stored, if (this == Shape.COPIED_STRINGS) make() else stored)
}

/** Single gets, puts and removes on a presized map that holds 60% of a [space] of keys. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(BenchmarkTimeUnit.MICROSECONDS)
@OperationsPerInvocation(BATCH)
@Threads(2)
public open class MapBenchmark : ForkedBenchmark() {
    @Param("ROBINHOOD", "JDK", "JCTOOLS")
    public lateinit var contender: MapContender

    @Param("LONG_TO_LONG", "LONG_TO_OBJECT", "STRINGS", "COPIED_STRINGS")
    public lateinit var shape: Shape

    @Param("8388608")
    public var space: Int = 0

    @Param("10")
    public var updates: Int = 0

    /** Whether to make calls of 1,024 keys, on a map of long keys: all puts at 100% updates, and otherwise all gets. */
    @Param("false")
    public var batched: Boolean = false

    internal lateinit var map: KeySet
    private lateinit var mix: Mix

    @Setup
    public fun fill() {
        require(space > 0) { "space must be positive: $space" }
        mix = Mix(updates, LOAD)
        val held = (space.toLong() * LOAD / 100).toInt()
        touchYoungGeneration()
        map = contender.create(shape, shape.names(space), held, space)
        val batches = Batches(held)
        val added = Crew(2).use { crew ->
            crew.onEachThread {
                batches.sumOf { from, to -> (from until to).sumOf { map.add(shape.keyFor(it.toLong())).toBit() } }
            }
        }
        contender.checkCount(added.sum(), held.toLong())
        collectGarbage()
    }

    @Benchmark
    public fun operate(draws: Draws): Int {
        val space = space
        return if (batched) {
            inBatch()
        } else if (shape.hasLongKeys) {
            mix.run(map, draws) { keyOf(it, space) }
        } else {
            mix.run(map, draws) { indexOf(it, space) }
        }
    }

    /** Puts are of keys that are present, so that the map keeps its size. */
    private fun inBatch(): Int {
        val random = ThreadLocalRandom.current()
        val range = if (updates == 100) space.toLong() * LOAD / 100 else space.toLong()
        val keys = LongArray(BATCH) { keyAt(random.nextLong(range)) }
        return if (updates == 100) map.addAll(keys, 0, BATCH) else map.countPresent(keys)
    }

    private companion object {
        const val LOAD = 60
    }
}

/** Reads the bytes an entry of a map that grows from empty, less its strings and its shared values. */
public open class MapBytesBenchmark : WeighingBenchmark() {
    @Param("ROBINHOOD", "JDK", "JCTOOLS")
    public lateinit var contender: MapContender

    @Param("LONG_TO_LONG", "LONG_TO_OBJECT", "STRINGS")
    public lateinit var shape: Shape

    @Param("5000000")
    public var keys: Int = 0

    /** One weighs it at [keys]; more take the mean on the way to twice that. */
    @Param("1")
    public var samples: Int = 0

    @Benchmark
    public fun weigh() {
        val names = shape.names(if (samples == 1) keys else 2 * keys)
        Gauge.reading = meanBytes(keys, samples, { contender.create(shape, names, 0, 0) }, shape::keyFor)
        Reference.reachabilityFence(names)
    }
}
