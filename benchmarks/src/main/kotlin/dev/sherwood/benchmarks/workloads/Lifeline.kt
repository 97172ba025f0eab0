package dev.sherwood.benchmarks.workloads

import kotlin.concurrent.thread
import kotlin.jvm.optionals.getOrNull

/** Ends a fork when the command that started it has gone. A command that is killed cannot see to that itself. */
internal object Lifeline {
    private const val PROPERTY = "sherwood.parent"

    /** Seldom enough to cost a measurement nothing. */
    private const val PERIOD_MILLIS = 500L

    /** The flag that ties a fork to this process. */
    val flag: String get() = "-D$PROPERTY=${ProcessHandle.current().pid()}"

    /** Starts to watch, if this JVM was given the [flag]. */
    fun hold() {
        val parent = System.getProperty(PROPERTY)?.toLong() ?: return
        // The first look is made here, so that what it loads is not weighed as part of a table.
        haltUnlessChildOf(parent)
        thread(isDaemon = true, name = "lifeline") {
            while (true) {
                Thread.sleep(PERIOD_MILLIS)
                haltUnlessChildOf(parent)
            }
        }
    }

    /** A profiler may stand between the two. An orphan is adopted at once, even while its parent is still listed. */
    private fun haltUnlessChildOf(parent: Long) {
        val ancestors = generateSequence(ProcessHandle.current()) { it.parent().getOrNull() }
        if (ancestors.none { it.pid() == parent }) Runtime.getRuntime().halt(1)
    }
}
