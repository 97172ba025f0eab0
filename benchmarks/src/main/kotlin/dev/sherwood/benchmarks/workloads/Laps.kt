package dev.sherwood.benchmarks.workloads

import java.lang.management.ManagementFactory
import java.util.function.LongSupplier

/** Keeps one thread's slowest lap, less collector time. Laps touch, so every pause falls inside exactly one. */
internal class Laps(
    private val nanoClock: LongSupplier = LongSupplier(System::nanoTime),
    private val collectorMillis: LongSupplier = LongSupplier { collectors.sumOf { it.collectionTime } },
) {
    private var collected = collectorMillis.asLong
    private var start = nanoClock.asLong

    var slowestNanos = 0L
        private set

    /** The same, with nothing subtracted. */
    var slowestRawNanos = 0L
        private set

    fun lap() {
        val end = nanoClock.asLong
        val nanos = end - start
        start = end
        slowestRawNanos = maxOf(slowestRawNanos, nanos)
        slowestNanos = maxOf(slowestNanos, if (nanos < SHORTEST_PAUSE_NANOS) nanos else nanos - pausedNanos())
    }

    // Collectors report whole milliseconds. Rounding up keeps the remainder of a pause from passing for a slow add.
    private fun pausedNanos(): Long {
        val before = collected
        collected = collectorMillis.asLong
        return if (collected == before) 0 else (collected - before + 1) * 1_000_000
    }

    private companion object {
        /** Asking the collectors costs more than an add, so a lap too short to hold a pause does not ask. */
        const val SHORTEST_PAUSE_NANOS = 20_000L

        val collectors = ManagementFactory.getGarbageCollectorMXBeans().toList()
    }
}
