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
        currentCoroutineContext().ensureActive()
        if (size <= batchSize) return if (size == 0) 0 else work(0, size)
        val next = AtomicLong()
        val sum = AtomicInteger()
        withContext(context) {
            val crew = Crew(this, this@Batching) {
                var from = next.getAndAdd(batchSize.toLong())
                while (from < size) {
                    busy {
                        if (next.get() < size) hireIfNoneIsFree()
                        sum.addAndGet(work(from.toInt(), minOf(from + batchSize, size.toLong()).toInt()))
                    }
                    yield()
                    from = next.getAndAdd(batchSize.toLong())
                }
            }
            // One for each processor starts at once, so that they need not wake one another in turn.
            repeat(minOf(defaultParallelism(), (size - 1) / batchSize + 1)) { crew.hire() }
            crew.await()
        }
        return sum.get()
    }
}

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
