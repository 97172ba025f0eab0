package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.Batching
import dev.sherwood.coroutines.internal.DEFAULT_BATCH_SIZE
import dev.sherwood.coroutines.internal.defaultParallelism
import dev.sherwood.robinhood.ConcurrentLongSet
import kotlinx.coroutines.Dispatchers
import kotlin.coroutines.CoroutineContext

/**
 * Removes the [keys] in parallel batches, and returns how many were present.
 *
 * The options are those of `ingest(LongArray)`, except that [batchSize] is 4,096 by default and there is no
 * `onProgress`. The contract is the same: no coroutine outlives the call, and each worker yields after each batch.
 * After cancellation the set is still valid, and some of the batches have been removed.
 */
public suspend fun ConcurrentLongSet.removeEach(
    keys: LongArray,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = DEFAULT_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
): Int = Batching(parallelism, batchSize, context).sumOver(keys.size) { from, to -> removeAll(keys, from, to) }

/**
 * Looks up the [keys] in parallel batches, and returns whether each was present, in the order of [keys].
 *
 * The options are those of `ingest(LongArray)`, except that [batchSize] is 4,096 by default and there is no
 * `onProgress`. The contract is the same: no coroutine outlives the call, and each worker yields after each batch.
 */
public suspend fun ConcurrentLongSet.containsEach(
    keys: LongArray,
    parallelism: Int = defaultParallelism(),
    batchSize: Int = DEFAULT_BATCH_SIZE,
    context: CoroutineContext = Dispatchers.Default,
): BooleanArray {
    val batching = Batching(parallelism, batchSize, context)
    val present = BooleanArray(keys.size)
    batching.sumOver(keys.size) { from, to -> countPresent(keys, from, to, present) }
    return present
}
