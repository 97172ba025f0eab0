package dev.sherwood.coroutines.internal

import kotlinx.coroutines.Job
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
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
        return withContext(context) {
            // Awaited, since a worker that is merely launched could be cancelled on its own and go unnoticed.
            List(minOf(parallelism, (size - 1) / batchSize + 1)) {
                async {
                    var sum = 0
                    var from = next.getAndAdd(batchSize.toLong())
                    while (from < size) {
                        sum += work(from.toInt(), minOf(from + batchSize, size.toLong()).toInt())
                        yield()
                        from = next.getAndAdd(batchSize.toLong())
                    }
                    sum
                }
            }.awaitAll().sum()
        }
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
