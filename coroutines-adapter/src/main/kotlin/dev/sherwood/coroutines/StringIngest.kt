package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.AUTOMATIC_BATCH_SIZE
import dev.sherwood.coroutines.internal.Feed
import dev.sherwood.coroutines.internal.defaultParallelism
import dev.sherwood.coroutines.internal.feed
import dev.sherwood.robinhood.RobinHoodStringLongMap
import dev.sherwood.robinhood.RobinHoodStringSet
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.Flow
import kotlin.coroutines.CoroutineContext

/**
 * Adds the [keys], with the options and the contract of `ConcurrentLongSet.ingest(Flow<Long>)`.
 *
 * A batch is full at [batchSize] keys, which is 4,096 if it is left out, or once it has 2^20 characters. While
 * [parallelism] batches are being added, only one more can wait. There is no form for a channel, and
 * `receiveAsFlow` can lose the key that it is receiving when it is cancelled.
 *
 * @throws IllegalArgumentException if a string is too long or has half of a surrogate pair. That fails the call as a
 *   failing source does, so every key before it is in the set.
 */
public suspend fun RobinHoodStringSet.ingest(
    keys: Flow<String>,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = AUTOMATIC_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
    onProgress: ((IngestResult) -> Unit)? = null,
): IngestResult = keys.feed(Feed.Options(parallelism, batchSize, context, onProgress)) { batch, from, to ->
    addAll(batch.filled(), from, to)
}

/**
 * Adds one to each key's value each time the key occurs. It has the contract of `RobinHoodLongLongMap.ingestCounts` for
 * a flow, and batches and refuses strings as `RobinHoodStringSet.ingest` does.
 */
public suspend fun RobinHoodStringLongMap.ingestCounts(
    keys: Flow<String>,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = AUTOMATIC_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
    onProgress: ((IngestResult) -> Unit)? = null,
): IngestResult = keys.feed(Feed.Options(parallelism, batchSize, context, onProgress)) { batch, from, to ->
    incrementAll(batch.filled(), from, to)
}

/** A batch has no null in the range that it gives. */
@Suppress("UNCHECKED_CAST")
private fun Array<String?>.filled() = this as Array<String>
