package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.benchmarks.contenders.toBit
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Measurement
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Setup
import kotlinx.benchmark.TearDown
import kotlinx.benchmark.Warmup
import org.openjdk.jmh.annotations.Level
import org.openjdk.jmh.infra.IterationParams
import org.openjdk.jmh.runner.IterationType

/** Several threads grow one set from empty, once an iteration. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
@Warmup(iterations = 4)
@Measurement(iterations = 3)
public open class GrowthBenchmark : SetBenchmark() {
    @Param("4000000")
    public var keys: Int = 0

    @Param("2")
    public var threads: Int = 0

    internal lateinit var set: KeySet
    internal lateinit var crew: Crew
    internal var count = 0

    @Setup
    public fun prepareHeap(): Unit = touchYoungGeneration()

    /** A tenth of the keys is enough to compile every path, so a warm-up takes no more. */
    @Setup(Level.Iteration)
    public fun empty(iteration: IterationParams) {
        count = if (iteration.type == IterationType.WARMUP) keys / 10 else keys
        set = contender.fast(0)
        crew = Crew(threads)
        collectGarbage()
    }

    @TearDown(Level.Iteration)
    public fun verify() {
        crew.close()
        contender.checkCount(set.size(), count.toLong())
    }
}

/** The time to add distinct keys in batches. */
public open class BatchGrowthBenchmark : GrowthBenchmark() {
    @Benchmark
    public fun grow(): Long = set.fill(count, crew)
}

/** Reads the milliseconds that the slowest single add took, with and without the collector's pauses. */
@Measurement(iterations = 1)
public open class SlowestAddBenchmark : GrowthBenchmark() {
    @Benchmark
    public fun grow(): Long {
        val batches = Batches(count)
        val outcomes = crew.onEachThread {
            val laps = Laps()
            val added = batches.sumOf { from, to -> addEach(from, to, laps) }
            added to laps
        }
        Gauge.readings = mapOf(
            Gauge.LABEL to outcomes.maxOf { (_, laps) -> laps.slowestNanos } / 1e6,
            RAW to outcomes.maxOf { (_, laps) -> laps.slowestRawNanos } / 1e6,
        )
        return outcomes.sumOf { (added, _) -> added }
    }

    private fun addEach(from: Int, to: Int, laps: Laps): Int {
        var added = 0
        for (i in from until to) {
            added += set.add(keyAt(i.toLong())).toBit()
            laps.lap()
        }
        return added
    }

    internal companion object {
        const val RAW = "raw"
    }
}
