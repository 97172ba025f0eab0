package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.AUTOMATIC_BATCH_SIZE
import dev.sherwood.coroutines.internal.Feed
import dev.sherwood.coroutines.internal.defaultParallelism
import dev.sherwood.robinhood.ConcurrentLongSet
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.channels.ReceiveChannel
import kotlinx.coroutines.flow.Flow
import kotlin.coroutines.CoroutineContext

/**
 * Adds the [keys] in parallel batches. The array must not change during the call.
 *
 * No coroutine outlives the call, and an array of one batch is added by the caller with no dispatch. Each worker
 * yields after each batch, so cancellation takes effect within one and other coroutines get their turn. After
 * cancellation the set is whole, and holds some of the batches.
 *
 * @param parallelism the most batches that are added at once
 * @param batchSize the most keys in a batch. Leave it out for speed: the call then sorts keys among its workers by
 *   hash, in batches of up to 65,536, which takes a copy of as much of the array as the heap has ample room for
 * @param context where the workers run
 * @param onProgress gets the totals as they rise, one call at a time, on any thread. It holds up the workers, so it
 *   should be quick; if it throws, this throws the same exception
 * @throws IllegalArgumentException if [parallelism] or [batchSize] is below one, or [context] holds a [Job]
 */
public suspend fun ConcurrentLongSet.ingest(
    keys: LongArray,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = AUTOMATIC_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
    onProgress: ((IngestResult) -> Unit)? = null,
): IngestResult = Feed(this, ::addAll, Feed.Options(parallelism, batchSize, context, onProgress)).array(keys)

/**
 * Collects the [keys] in the caller's context, and adds them in parallel batches. The options are those of the
 * array form.
 *
 * - No coroutine outlives the call. The first few keys are added by the caller, so a short flow costs no dispatch.
 * - A key never waits for its batch to fill, only for a worker to be free.
 * - One batch waits while [parallelism] are being added; beyond that the source is suspended. If [batchSize] is left
 *   out, a source that is ahead may leave up to 2^20 more keys waiting, sorted by hash into batches of up to 65,536.
 * - The call yields at least once in a batch of the largest size, so it lets others run and can be cancelled, even if
 *   the source never suspends. It adds the keys that are waiting before it ends.
 * - If the source fails or the call is cancelled, every key that reached this call is in the set. The source's
 *   exception reaches the caller unchanged.
 * - A key that is still upstream at that moment may be lost. Any operator that passes keys between coroutines can hold
 *   some, as `buffer`, `flowOn`, `channelFlow`, `flatMapMerge` and `receiveAsFlow` do. To lose none of a channel's
 *   keys, pass the channel itself.
 */
public suspend fun ConcurrentLongSet.ingest(
    keys: Flow<Long>,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = AUTOMATIC_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
    onProgress: ((IngestResult) -> Unit)? = null,
): IngestResult = Feed(this, ::addAll, Feed.Options(parallelism, batchSize, context, onProgress)).flow(keys)

/**
 * Adds the keys of each of the [batches], with the options and the contract of `ingest(Flow<Long>)`.
 *
 * Arrays may be of any length. If the call is cancelled while it takes one, only its start may have been added.
 *
 * This call is done with an array when the `emit` that delivers it returns. So the producer may reuse an array only if
 * nothing in between keeps it or passes it to another coroutine. Behind `buffer`, `flowOn`, `channelFlow`,
 * `flatMapMerge`, a channel or the like, a reused array loses keys in silence: emit a new one each time.
 */
public suspend fun ConcurrentLongSet.ingestBatches(
    batches: Flow<LongArray>,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = AUTOMATIC_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
    onProgress: ((IngestResult) -> Unit)? = null,
): IngestResult = Feed(this, ::addAll, Feed.Options(parallelism, batchSize, context, onProgress)).batches(batches)

/**
 * Receives the [keys] until the channel is closed, with the options and the contract of `ingest(Flow<Long>)`. If it is
 * closed with a cause, that is thrown once its keys are in the set. A producer that fails in the caller's own scope
 * cancels the caller instead.
 *
 * The channel is never cancelled or closed by this call. After cancellation every key that left the channel is in the
 * set, even one that was in flight at that moment, and the rest are still there for another receiver.
 */
public suspend fun ConcurrentLongSet.ingest(
    keys: ReceiveChannel<Long>,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = AUTOMATIC_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
    onProgress: ((IngestResult) -> Unit)? = null,
): IngestResult = Feed(this, ::addAll, Feed.Options(parallelism, batchSize, context, onProgress)).channel(keys)
