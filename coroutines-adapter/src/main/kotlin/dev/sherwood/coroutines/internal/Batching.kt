package dev.sherwood.coroutines.internal

import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.atomic.AtomicLong
import kotlin.coroutines.CoroutineContext

/** A few hundred microseconds of work: long against a dispatch, and short against anyone's patience. */
internal const val DEFAULT_BATCH_SIZE = 4096

/** The default of the calls that ingest. It leaves the size to the call, from the usual up to [LARGEST_BATCH]. */
internal const val AUTOMATIC_BATCH_SIZE = Int.MIN_VALUE

/** A millisecond or two of work if its keys share segments, and enough of them that they can be merged. */
internal const val LARGEST_BATCH = 1 shl 16

internal fun defaultParallelism() = Runtime.getRuntime().availableProcessors()

internal fun requireBatchSize(batchSize: Int) =
    require(batchSize >= 1) { "batchSize must be at least 1, but is $batchSize" }

/** How a call's keys are divided up, and where the work on them runs. */
internal class Batching(val parallelism: Int, val batchSize: Int, val context: CoroutineContext) {
    init {
        require(parallelism >= 1) { "parallelism must be at least 1, but is $parallelism" }
        requireBatchSize(batchSize)
        require(context[Job] == null) { "context must not hold a Job, which would detach the work from its caller" }
    }

    /** Runs [work] on each batch of the indexes below [size], and sums its results. */
    suspend fun sumOver(size: Int, work: (from: Int, to: Int) -> Int): Int {
        val sum = AtomicInteger()
        forEach(piecesOf(size, batchSize)) {
            val from = it * batchSize
            sum.addAndGet(work(from, from + minOf(batchSize, size - from)))
        }
        return sum.get()
    }

    /** Runs [work] on each number below [tasks], and yields after each. A lone task is run by the caller. */
    suspend fun forEach(tasks: Int, work: (task: Int) -> Unit) {
        currentCoroutineContext().ensureActive()
        if (tasks <= 1) return repeat(tasks, work)
        val next = AtomicLong()
        withContext(context) {
            val crew = Crew(this, this@Batching) {
                var task = next.getAndIncrement()
                while (task < tasks) {
                    busy {
                        if (next.get() < tasks) hireIfNoneIsFree()
                        work(task.toInt())
                    }
                    yield()
                    task = next.getAndIncrement()
                }
            }
            // One for each processor starts at once, so that they need not wake one another in turn.
            repeat(minOf(defaultParallelism(), tasks)) { crew.hire() }
            crew.await()
        }
    }
}

/** The number of pieces of at most [each] that it takes to cover a [size]. */
internal fun piecesOf(size: Int, each: Int) = if (size == 0) 0 else (size - 1) / each + 1

/** Makes a loop that need never suspend check for cancellation, and let others run, once a batch. */
internal class Pacer(private val batchSize: Int) {
    private var left = batchSize

    /** Counts some keys, and returns whether it is time to yield. An empty step counts as one key. */
    fun isDueAfter(keys: Int): Boolean {
        left -= maxOf(keys, 1)
        if (left > 0) return false
        left = batchSize
        return true
    }
}
