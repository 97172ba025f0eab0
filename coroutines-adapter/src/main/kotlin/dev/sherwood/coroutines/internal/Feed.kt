package dev.sherwood.coroutines.internal

import dev.sherwood.coroutines.IngestResult
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.channels.ChannelResult
import kotlinx.coroutines.channels.ReceiveChannel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.job
import kotlinx.coroutines.selects.select
import kotlinx.coroutines.withContext

/** Where an ingest's keys go: into a set, or into a map's counts. */
internal fun interface Sink {
    /** Returns how many of the keys were absent. */
    fun addAll(keys: LongArray, from: Int, to: Int): Int
}

/** One ingest, from any kind of source. */
internal class Feed(private val sink: Sink, private val batching: Batching, onProgress: ((IngestResult) -> Unit)?) {
    private val progress = Progress(onProgress)

    suspend fun array(keys: LongArray): IngestResult = runCatching {
        batching.sumOver(keys.size) { from, to -> sink.addAll(keys, from, to).also { progress.record(to - from, it) } }
        progress.totals
    }.getOrElse { throw progress.originalOf(it) }

    suspend fun flow(keys: Flow<Long>) = throughHopper { hopper -> keys.collect { hopper.put(it) } }

    suspend fun batches(batches: Flow<LongArray>) = throughHopper { hopper -> batches.collect { hopper.put(it) } }

    suspend fun channel(keys: ReceiveChannel<Long>) = throughHopper { hopper ->
        do {
            val result = keys.receiveWithoutLoss()
            result.exceptionOrNull()?.let { throw it }
            result.getOrNull()?.let { hopper.put(it) }
        } while (!result.isClosed)
    }

    private suspend fun throughHopper(source: suspend (Hopper) -> Unit) = Hopper(sink, batching, progress).run(source)
}

/**
 * A plain `receive` that is cancelled just as a key arrives drops that key. Here the key and the cancellation compete
 * in one `select`, so either the key is returned or it stays in the channel. It fails only if the caller is cancelled,
 * which the next call reports.
 */
private suspend fun ReceiveChannel<Long>.receiveWithoutLoss(): ChannelResult<Long> {
    val caller = currentCoroutineContext().job
    caller.ensureActive()
    val ready = tryReceive()
    if (ready.isSuccess || ready.isClosed) return ready
    val cancellation = Job(caller)
    try {
        // The dispatcher does not change, so withContext cannot discard the result on its way back.
        return withContext(NonCancellable) {
            select {
                onReceiveCatching { it }
                cancellation.onJoin { ready }
            }
        }
    } finally {
        cancellation.complete()
    }
}
