package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.benchmarks.contenders.toBit
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Scope
import kotlinx.benchmark.Setup
import kotlinx.benchmark.State
import org.openjdk.jmh.annotations.OperationsPerInvocation
import org.openjdk.jmh.annotations.Threads
import org.openjdk.jmh.infra.ThreadParams
import java.util.SplittableRandom

/** One thread's place in its sequence of draws. */
@State(Scope.Thread)
public open class Draws {
    internal var last = 0L
    internal val batch = LongArray(BATCH)
    internal var litter: Any? = null

    @Setup
    public fun seed(thread: ThreadParams) {
        last = SplittableRandom(thread.threadIndex.toLong()).nextLong()
    }
}

/** A presized set that holds [load] percent of a [space] of keys. Scores are millions of operations a second. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(BenchmarkTimeUnit.MICROSECONDS)
@OperationsPerInvocation(BATCH)
@Threads(2)
public open class SteadyBenchmark : SetBenchmark() {
    @Param("8388608")
    public var space: Int = 0

    @Param("60")
    public var load: Int = 0

    internal lateinit var set: KeySet

    @Setup
    public fun fill() {
        require(space > 0) { "space must be positive: $space" }
        require(load in 0..100) { "load must be a percentage: $load" }
        val held = (space.toLong() * load / 100).toInt()
        touchYoungGeneration()
        set = contender.steady(held, space)
        Crew(if (contender.isThreadSafe) 2 else 1).use { contender.checkCount(set.fill(held, it), held.toLong()) }
        collectGarbage()
    }
}

/** Single lookups, adds and removes of keys drawn evenly from the space. */
public open class MixedBenchmark : SteadyBenchmark() {
    /** The percentage of operations that are adds or removes. */
    @Param("10")
    public var updates: Int = 0

    /** Whether adds and removes are equally likely, which takes any load towards 50%. */
    @Param("false")
    public var drift: Boolean = false

    /** The bytes that the rest of a service allocates for each operation. With none, the collector hardly runs. */
    @Param("0")
    public var garbage: Int = 0

    private lateinit var mix: Mix

    @Setup
    public fun weigh() {
        mix = Mix(updates, addShare = if (drift) 50 else load)
    }

    /** A fork runs one override, so the JIT inlines it. */
    internal open fun keyFor(draw: Long, space: Int): Long = keyOf(draw, space)

    @Benchmark
    public fun operate(draws: Draws): Int {
        val space = space
        if (garbage > 0) draws.litter = ByteArray(garbage * BATCH)
        return mix.run(set, draws) { keyFor(it, space) }
    }
}

/** A key is present if its last update was an add, so a load holds when adds are that share of the updates. */
internal class Mix(updates: Int, addShare: Int) {
    init {
        require(updates in 0..100) { "updates must be a percentage: $updates" }
    }

    val updatesBelow = CHOICES * updates / 100
    val addsBelow = updatesBelow * addShare / 100

    /** Makes one batch of operations, and returns how many succeeded. */
    inline fun run(set: KeySet, draws: Draws, keyFor: (draw: Long) -> Long): Int {
        // Locals, since a contender's volatile reads would force each field to be loaded again.
        val updatesBelow = updatesBelow
        val addsBelow = addsBelow
        var draw = draws.last
        var successes = 0
        repeat(BATCH) {
            draw = nextDraw(draw)
            val key = keyFor(draw)
            val choice = choiceOf(draw)
            // Counted in each arm: one count after the arms have merged compiles to a branch on the result.
            when {
                choice >= updatesBelow -> successes += set.contains(key).toBit()
                choice < addsBelow -> successes += set.add(key).toBit()
                else -> successes += set.remove(key).toBit()
            }
        }
        draws.last = draw
        return successes
    }
}

/** Lookups a batch at a time. */
public open class BatchLookupBenchmark : SteadyBenchmark() {
    @Benchmark
    public fun lookUp(draws: Draws): Int {
        val keys = draws.batch
        var draw = draws.last
        for (i in keys.indices) {
            draw = nextDraw(draw)
            keys[i] = keyOf(draw, space)
        }
        draws.last = draw
        return set.countPresent(keys)
    }
}
