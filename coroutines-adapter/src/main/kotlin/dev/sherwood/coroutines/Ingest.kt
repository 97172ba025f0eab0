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
 * No coroutine outlives the call. If the array fits in one batch, the calling coroutine adds it directly, with no
 * dispatch. Each worker yields after each batch, so cancellation takes effect within one batch and other coroutines get
 * their turn. After cancellation the set is still valid, and holds the keys of some of the batches.
 *
 * @param parallelism the most batches that are added at once
 * @param batchSize the most keys in a batch. Leave it out for speed. It is then 4,096, unless the array has more than
 *   65,536 keys and the set is one of Sherwood's. In that case the call copies the array (in parts if the heap is
 *   short), and divides the keys by hash into batches of up to 65,536
 * @param context where the workers run
 * @param onProgress receives the running totals, one call at a time, on any thread. The workers wait for it, so it
 *   should be quick. If it throws, `ingest` throws the same exception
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
 * Collects the [keys] in the caller's context, and adds them in parallel batches. The options are those of
 * `ingest(LongArray)`.
 *
 * - No coroutine outlives the call. The first few keys are added by the caller, so a short flow costs no dispatch.
 * - A key never waits for its batch to fill, only for a worker to be free.
 * - While [parallelism] batches are being added, one more batch can wait. When that batch is full, the source is
 *   suspended. If [batchSize] is left out, up to 2^20 more keys from a fast source can wait, grouped by hash into
 *   batches of up to 65,536.
 * - The call yields at least once per [batchSize] keys (65,536 if it is left out). So other coroutines can run and the
 *   call can be cancelled, even if the source never suspends. It adds the keys that are waiting before it ends.
 * - If the source fails or the call is cancelled, every key that reached this call is in the set. The source's
 *   exception reaches the caller unchanged.
 * - A key that is still upstream at that moment may be lost. Any operator that passes keys between coroutines can hold
 *   such keys, as `buffer`, `flowOn`, `channelFlow`, `flatMapMerge` and `receiveAsFlow` do. To lose none of a channel's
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
 * Arrays may be of any length. If the call is cancelled in the middle of an array, it may have added only the first
 * part of that array.
 *
 * This call is done with an array when the `emit` that delivers it returns. So the producer may reuse an array only if
 * no operator between the producer and this call keeps the array or passes it to another coroutine. Behind `buffer`,
 * `flowOn`, `channelFlow`, `flatMapMerge`, a channel or the like, reusing an array loses keys with no error, so emit a
 * new array each time.
 */
public suspend fun ConcurrentLongSet.ingestBatches(
    batches: Flow<LongArray>,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = AUTOMATIC_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
    onProgress: ((IngestResult) -> Unit)? = null,
): IngestResult = Feed(this, ::addAll, Feed.Options(parallelism, batchSize, context, onProgress)).batches(batches)

/**
 * Receives the [keys] until the channel is closed, with the options and the contract of `ingest(Flow<Long>)`. If the
 * channel is closed with a cause, this call adds the remaining keys and then throws the cause. A producer that fails in
 * the caller's own scope cancels the caller instead.
 *
 * The channel is never cancelled or closed by this call. After cancellation every key that left the channel is in the
 * set, including a key that was being received at that moment. The other keys are still in the channel for another
 * receiver.
 */
public suspend fun ConcurrentLongSet.ingest(
    keys: ReceiveChannel<Long>,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = AUTOMATIC_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
    onProgress: ((IngestResult) -> Unit)? = null,
): IngestResult = Feed(this, ::addAll, Feed.Options(parallelism, batchSize, context, onProgress)).channel(keys)
