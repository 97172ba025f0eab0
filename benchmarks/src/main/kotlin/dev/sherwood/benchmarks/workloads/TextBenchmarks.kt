package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.benchmarks.contenders.SpeltKeys
import dev.sherwood.benchmarks.contenders.TextColumn
import dev.sherwood.benchmarks.contenders.TextContender
import dev.sherwood.benchmarks.contenders.TextSet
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
import org.openjdk.jmh.annotations.Level
import org.openjdk.jmh.annotations.OperationsPerInvocation
import org.openjdk.jmh.annotations.Threads
import java.util.concurrent.atomic.AtomicInteger
import java.util.function.LongFunction

private const val LOAD = 60

/** Single operations, a tenth of them updates, on a presized set that holds 60% of a [space] of strings. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(BenchmarkTimeUnit.MICROSECONDS)
@OperationsPerInvocation(BATCH)
@Threads(2)
public open class TextBenchmark : ForkedBenchmark() {
    @Param("ROBINHOOD", "JDK", "ECLIPSE")
    public lateinit var contender: TextContender

    @Param("4194304")
    public var space: Int = 0

    /** Made afresh, of 36 or of 16 characters; or "held", the very strings that were added, with their hash codes. */
    @Param("long", "short", "held")
    public var strings: String = ""

    private lateinit var set: KeySet
    private val mix = Mix(updates = 10, LOAD)

    @Setup
    public fun fill() {
        val held = (space.toLong() * LOAD / 100).toInt()
        val kept = Array(if (strings == "held") space else 0) { idOf(keyAt(it.toLong())) }
        val spell = when (strings) {
            "held" -> LongFunction { kept[it.toInt()] }
            "short" -> LongFunction { java.lang.Long.toHexString(keyAt(it)) }
            else -> LongFunction { idOf(keyAt(it)) }
        }
        touchYoungGeneration()
        set = SpeltKeys(contender.set(held), spell)
        contender.checkCount((0L until held).count(set::add).toLong(), held.toLong())
        collectGarbage()
    }

    @Benchmark
    public fun operate(draws: Draws): Int {
        val space = space
        return mix.run(set, draws) { indexOf(it, space) }
    }
}

/** What a [TextJobBenchmark] does with its keys. */
public enum class TextJob {
    /** Two threads add them to an empty set, and half are repeats. */
    DEDUPE,

    /** The same, but they count them in a map. */
    COUNT,

    /** One thread adds distinct ones to an empty set, from a column, a batch at a time. */
    COLUMN,

    /** Two threads add each to a set, remove an older one and look up another. A tenth of them are held at a time. */
    CHURN,
}

/** The time for one job with so many ids of 36 characters. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
@Warmup(iterations = 2)
@Measurement(iterations = 2)
public open class TextJobBenchmark : ForkedBenchmark() {
    @Param("ROBINHOOD", "JDK")
    public lateinit var contender: TextContender

    @Param("DEDUPE", "COUNT", "COLUMN", "CHURN")
    public lateinit var job: TextJob

    @Param("5000000")
    public var keys: Int = 0

    private lateinit var set: TextSet
    private val column by lazy { TextColumn.ofIds(if (job == TextJob.COLUMN) keys else 0) { keyAt(it.toLong()) } }
    private val held get() = if (job == TextJob.CHURN) keys / 10 else 0

    @Setup(Level.Iteration)
    public fun prepare() {
        touchYoungGeneration()
        set = if (job == TextJob.COUNT) contender.counts() else contender.set(held)
        repeat(held) { set.add(idAt(it)) }
        check(column.size <= keys)
        collectGarbage()
    }

    @Benchmark
    public fun work() {
        val batches = Batches(keys)
        val (added, expected) = when (job) {
            TextJob.COLUMN -> batches.sumOf { from, to -> set.addAll(column, from, to) } to keys

            TextJob.CHURN -> onTwoThreads(::churn) to keys / 2 * 2

            else -> onTwoThreads { batches.sumOf { from, to -> (from until to).count(::addRepeating) } } to
                (keys + 1) / 2
        }
        contender.checkCount(added, expected.toLong())
    }

    private fun idAt(index: Int) = idOf(keyAt(index.toLong()))

    private fun onTwoThreads(work: (thread: Int) -> Long): Long {
        val next = AtomicInteger()
        return Crew(2).use { crew -> crew.onEachThread { work(next.getAndIncrement()) } }.sum()
    }

    /** Every second event repeats any earlier one. */
    private fun addRepeating(event: Int) =
        set.add(idAt(if (event % 2 == 0) event / 2 else (keyAt(event.toLong()) % (event / 2 + 1)).toInt()))

    /** A thread's keys are those whose indexes leave its number as remainder. */
    private fun churn(thread: Int) = (0 until keys / 2).count {
        val oldest = 2 * it + thread
        val any = oldest + 2 + 2 * (keyAt(it.toLong()) % (held / 2)).toInt()
        set.add(idAt(oldest + held)) and set.remove(idAt(oldest)) and set.contains(idAt(any))
    }.toLong()
}

/** Reads the mean bytes for an id of 36 characters, while a set or a map of counts grows from [keys] to twice that. */
public open class TextBytesBenchmark : WeighingBenchmark() {
    @Param("ROBINHOOD", "JDK")
    public lateinit var contender: TextContender

    @Param("false", "true")
    public var counts: Boolean = false

    @Param("1000000")
    public var keys: Int = 0

    @Benchmark
    public fun weigh() {
        val create = { SpeltKeys(if (counts) contender.counts() else contender.set(0), ::idOf) }
        Gauge.reading = meanBytes(keys, samples = 10, create, ::keyAt)
    }
}

/** The time to add a whole trace of strings to an empty set. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
public open class TextReplayBenchmark : ForkedBenchmark() {
    @Param("ROBINHOOD", "JDK")
    public lateinit var contender: TextContender

    @Benchmark
    public fun ingest(trace: Trace): Unit = contender.checkCount(trace.addTextsTo(contender.set(0)), trace.distinct)
}

/** Reads the bytes for each distinct key of a set that has taken a trace of strings. */
public open class TextReplayMemoryBenchmark : WeighingBenchmark() {
    @Param("ROBINHOOD", "JDK")
    public lateinit var contender: TextContender

    @Benchmark
    public fun weigh(trace: Trace) {
        val before = baseline { trace.settled { addTextsTo(contender.set(0)) } }
        val set = contender.set(0)
        contender.checkCount(trace.settled { addTextsTo(set) }, trace.distinct)
        Gauge.reading = (liveBytes(set) - before).toDouble() / trace.distinct
    }
}
