package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.benchmarks.contenders.UuidContender
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Setup
import org.openjdk.jmh.annotations.OperationsPerInvocation
import org.openjdk.jmh.annotations.Threads

private const val LOAD = 60

/** Single operations, a tenth of them updates, on a presized set that holds 60% of a [space] of UUIDs. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(BenchmarkTimeUnit.MICROSECONDS)
@OperationsPerInvocation(BATCH)
@Threads(2)
public open class UuidBenchmark : ForkedBenchmark() {
    @Param("ROBINHOOD", "JDK")
    public lateinit var contender: UuidContender

    @Param("8388608")
    public var space: Int = 0

    private lateinit var set: KeySet
    private val mix = Mix(updates = 10, LOAD)

    @Setup
    public fun fill() {
        val held = (space.toLong() * LOAD / 100).toInt()
        touchYoungGeneration()
        set = contender.create(held)
        contender.checkCount(Crew(2).use { set.fill(held, it) }, held.toLong())
        collectGarbage()
    }

    @Benchmark
    public fun operate(draws: Draws): Int {
        val space = space
        return mix.run(set, draws) { keyOf(it, space) }
    }
}

/** Reads the mean bytes a UUID while a set grows from [keys] to twice that. */
public open class UuidBytesBenchmark : WeighingBenchmark() {
    @Param("ROBINHOOD", "JDK")
    public lateinit var contender: UuidContender

    @Param("1000000")
    public var keys: Int = 0

    @Benchmark
    public fun weigh() {
        Gauge.reading = meanBytes(keys, samples = 10, { contender.create(0) }, ::keyAt)
    }
}

/** The time to add a whole trace of UUIDs to an empty set. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
public open class UuidReplayBenchmark : ForkedBenchmark() {
    @Param("ROBINHOOD", "JDK")
    public lateinit var contender: UuidContender

    @Benchmark
    public fun ingest(trace: Trace): Unit = contender.checkCount(trace.addPairsTo(contender.create(0)), trace.distinct)
}

/** Reads the bytes for each distinct key of a set that has taken a trace of UUIDs. */
public open class UuidReplayMemoryBenchmark : WeighingBenchmark() {
    @Param("ROBINHOOD", "JDK")
    public lateinit var contender: UuidContender

    @Benchmark
    public fun weigh(trace: Trace) {
        val before = baseline { trace.settled { addPairsTo(contender.create(0)) } }
        val set = contender.create(0)
        contender.checkCount(trace.settled { addPairsTo(set) }, trace.distinct)
        Gauge.reading = (liveBytes(set) - before).toDouble() / trace.distinct
    }
}
