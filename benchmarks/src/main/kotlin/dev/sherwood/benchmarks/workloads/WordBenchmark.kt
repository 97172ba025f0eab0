package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Counters
import dev.sherwood.benchmarks.contenders.WordContender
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

private const val OPERATIONS = 64

/** Adds one to [k] distinct random words, retrying until that succeeds. Scores are millions of successes a second. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(BenchmarkTimeUnit.MICROSECONDS)
@OperationsPerInvocation(OPERATIONS)
public open class WordBenchmark : ForkedBenchmark() {
    @Param
    public lateinit var contender: WordContender

    @Param("2", "4", "8", "16")
    public var k: Int = 0

    @Param("16", "1048576")
    public var words: Int = 0

    internal lateinit var counters: Counters

    @Setup
    public fun create() {
        require(words.countOneBits() == 1 && k in 1..words) { "words must be a power of two, and at least k" }
        counters = contender.counters(words)
        collectGarbage()
    }

    @Benchmark
    public fun increment(draws: Draws, worker: WordWorker) {
        val (indexes, incrementer) = worker.equippedFor(this)
        var draw = draws.last
        repeat(OPERATIONS) {
            draw = nextDraw(draw)
            // An odd stride visits every word of a power of two before it repeats one.
            val stride = (draw ushr 24).toInt() or 1
            val first = (draw ushr 44).toInt()
            for (i in indexes.indices) indexes[i] = (first + i * stride) and words - 1
            incrementer.run()
        }
        draws.last = draw
    }
}

/** One thread's buffers. It makes them itself, after set-up's collection, so that they share no line with a rival's. */
@State(Scope.Thread)
public open class WordWorker {
    private var equipment: Pair<IntArray, Runnable>? = null

    internal fun equippedFor(benchmark: WordBenchmark) = equipment
        ?: IntArray(benchmark.k).let { it to benchmark.counters.incrementer(it) }.also { equipment = it }
}
