package dev.sherwood.coroutines.internal

import dev.sherwood.coroutines.IngestResult
import dev.sherwood.robinhood.internal.bulk.Router
import dev.sherwood.robinhood.internal.bulk.TextBatch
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
import kotlin.coroutines.CoroutineContext

/** Where an ingest's keys go: into a set, or into a map's counts. */
internal fun interface Sink<A> {
    /** Returns how many of the keys were absent. */
    fun addAll(keys: A, from: Int, to: Int): Int
}

/** One ingest into a [collection], from any kind of source. */
internal class Feed(collection: Any, private val sink: Sink<LongArray>, options: Options) {
    /** What the caller of an ingest has asked for. */
    class Options(
        val parallelism: Int,
        val batchSize: Int,
        val context: CoroutineContext,
        val onProgress: ((IngestResult) -> Unit)?,
    ) {
        val isAutomatic = batchSize == AUTOMATIC_BATCH_SIZE

        fun batching() = Batching(parallelism, if (isAutomatic) DEFAULT_BATCH_SIZE else batchSize, context)
    }

    private val batching = options.batching()
    private val progress = Progress(options.onProgress)

    /** To sort keys by hash is to hold more of them than a size that the caller has given allows. */
    private val router = if (options.isAutomatic) Router.of(collection) else null

    suspend fun array(keys: LongArray): IngestResult = runCatching {
        val dealt = deal(keys)
        batching.sumOver(keys.size - dealt) { from, to -> add(keys, dealt + from, dealt + to) }
        progress.totals
    }.getOrElse { throw progress.originalOf(it) }

    /** Adds the keys in as few deals as the heap has room for, and returns how many. A short rest is not worth one. */
    private suspend fun deal(keys: LongArray): Int {
        var dealt = 0
        router?.scratch()?.use { scratch ->
            while (keys.size - dealt > LARGEST_BATCH) {
                val size = scratch.borrowForCopy(keys.size - dealt)
                if (size <= LARGEST_BATCH) break
                Deal(router, batching, keys, dealt until dealt + size).run { add(it, 0, it.size) }
                dealt += size
            }
        }
        return dealt
    }

    private fun add(keys: LongArray, from: Int, to: Int) =
        sink.addAll(keys, from, to).also { progress.record(to - from, it) }

    suspend fun flow(keys: Flow<Long>) = throughHopper { hopper -> keys.collect { hopper.put(it) } }

    suspend fun batches(batches: Flow<LongArray>) = throughHopper { hopper ->
        batches.collect { hopper.put(it, it.size) }
    }

    suspend fun channel(keys: ReceiveChannel<Long>) = throughHopper { hopper ->
        do {
            val result = keys.receiveWithoutLoss()
            result.exceptionOrNull()?.let { throw it }
            result.getOrNull()?.let { hopper.put(it) }
        } while (!result.isClosed)
    }

    private val single = LongArray(1)

    private suspend fun Hopper<LongArray>.put(key: Long) = putOne(single.also { it[0] = key })

    private suspend fun throughHopper(source: suspend (Hopper<LongArray>) -> Unit) =
        Hopper(sink, ::LongBatch, batching, progress, router?.let(::Backlog)).run(source)
}

/** One ingest of strings. The source refuses a bad one, so that it fails no batch of others. */
internal suspend fun Flow<String>.feed(options: Feed.Options, sink: Sink<Array<String?>>): IngestResult =
    Hopper(sink, ::StringBatch, options.batching(), Progress(options.onProgress), null).run { hopper ->
        val single = arrayOfNulls<String>(1)
        collect { key ->
            TextBatch.checkStorable(key)
            single[0] = key
            hopper.putOne(single)
        }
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
