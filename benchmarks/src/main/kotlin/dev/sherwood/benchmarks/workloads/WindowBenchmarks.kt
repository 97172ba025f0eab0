package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Ids
import dev.sherwood.benchmarks.contenders.Recent
import dev.sherwood.benchmarks.contenders.WindowContender
import dev.sherwood.benchmarks.contenders.toBit
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Measurement
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Setup
import kotlinx.benchmark.Warmup
import java.time.Duration
import java.time.Instant
import java.time.InstantSource
import java.util.concurrent.atomic.AtomicLong

private const val WINDOW_MILLIS = 100_000L

/** The events of a stream that has so many new keys: every fifth is a repeat. */
internal fun eventsFor(keys: Int) = keys / 4 * 5

private fun idsOf(uuids: Boolean, strings: Boolean) = when {
    strings -> Ids.STRINGS
    uuids -> Ids.UUIDS
    else -> Ids.LONGS
}

/** A stream of events that brings so many new keys in each window. It is its own clock. */
internal class EventStream(private val held: Int) : InstantSource {
    private val time = AtomicLong()

    /** It reads the system's clock too, so that a call costs what it would in a service. */
    override fun millis() = time.get() + (System.nanoTime() and 0)

    override fun instant(): Instant = Instant.ofEpochMilli(millis())

    /** Runs so many windows through a new set on two threads, and returns the set. */
    fun run(contender: WindowContender, ids: Ids, windows: Int, room: Int): Recent {
        val set = contender.create(ids, Duration.ofMillis(WINDOW_MILLIS), room, this)
        val batches = Batches(eventsFor(held) * windows)
        val added = Crew(2).use { crew ->
            crew.onEachThread { batches.sumOf { from, to -> offer(set, from, to) } }
        }.sum()
        // A thread that stalls for half a window finds that the keys of its repeats have gone.
        check(added - held.toLong() * windows in 0..held / 100 + BATCH) {
            "${contender.label} let $added events through"
        }
        return set
    }

    private fun offer(set: Recent, from: Int, to: Int): Int {
        time.accumulateAndGet(from / 5 * 4 * WINDOW_MILLIS / held, ::maxOf)
        var added = 0
        for (event in from until to) {
            val next = event - event / 5
            val index = if (event % 5 == 4) next - 1 - keyAt(event.toLong()) % minOf(next, held / 2) else next.toLong()
            added += set.add.test(keyAt(index)).toBit()
        }
        return added
    }
}

/** The time to drop the repeats of a stream, one event at a time. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public open class WindowBenchmark : ForkedBenchmark() {
    @Param("EXPIRING", "CAFFEINE")
    public lateinit var contender: WindowContender

    @Param("false", "true")
    public var uuids: Boolean = false

    @Param("false")
    public var strings: Boolean = false

    @Param("2000000")
    public var keys: Int = 0

    @Param("10")
    public var windows: Int = 0

    @Setup
    public fun warmUp() {
        touchYoungGeneration()
        EventStream(keys / 40 * 4).run(contender, idsOf(uuids, strings), windows = 3, keys / 10)
        collectGarbage()
    }

    @Benchmark
    public fun deduplicate(): Any = EventStream(keys).run(contender, idsOf(uuids, strings), windows, keys).subject
}

/** Reads the bytes for each key in the window, after so many windows. Sherwood's sets are not purged first. */
public open class WindowBytesBenchmark : WeighingBenchmark() {
    @Param("EXPIRING", "CAFFEINE")
    public lateinit var contender: WindowContender

    @Param("false", "true")
    public var uuids: Boolean = false

    @Param("false")
    public var strings: Boolean = false

    @Param("2000000")
    public var keys: Int = 0

    @Param("3")
    public var windows: Int = 0

    @Benchmark
    public fun weigh() {
        val before = baseline { EventStream(20_000).run(contender, idsOf(uuids, strings), windows = 2, room = 0) }
        val set = EventStream(keys).run(contender, idsOf(uuids, strings), windows, room = 0).apply { settle() }
        Gauge.reading = (liveBytes(set) - before).toDouble() / keys
    }
}
