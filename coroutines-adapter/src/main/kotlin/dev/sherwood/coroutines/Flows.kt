package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.DEFAULT_BATCH_SIZE
import dev.sherwood.coroutines.internal.Pacer
import dev.sherwood.coroutines.internal.keepIf
import dev.sherwood.coroutines.internal.keepInParts
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.RobinHoodLongLongMap
import dev.sherwood.robinhood.RobinHoodLongMap
import dev.sherwood.robinhood.RobinHoodStringLongMap
import dev.sherwood.robinhood.RobinHoodStringSet
import dev.sherwood.robinhood.RobinHoodUuidSet
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.yield
import java.util.UUID

/**
 * Adds each key to [set], and emits the key only if it was absent. Keys keep their order. If several flows share a set,
 * only one of them emits each key.
 *
 * It works in the collector's coroutine and buffers nothing, so every key that it adds is also passed downstream. It
 * can be cancelled at each key, and yields to other coroutines every few thousand keys, even if the source never
 * suspends.
 *
 * Any operator that passes keys between coroutines, such as `buffer` or `flowOn`, may drop some on cancellation or
 * failure. If such an operator comes after `distinctIn`, the dropped keys are already in the set, and will not be
 * emitted again.
 */
public fun Flow<Long>.distinctIn(set: ConcurrentLongSet): Flow<Long> = keepIf(set::add)

/**
 * The batch form of [distinctIn], with the same contract. It emits the keys that were absent as new arrays, and never
 * emits an empty array. A source array of more than [batchSize] keys is processed in parts. As with [ingestBatches],
 * the producer may reuse an array once `emit` returns only if no operator between the producer and this call keeps the
 * array or passes it to another coroutine.
 *
 * @throws IllegalArgumentException if [batchSize] is below one
 */
public fun Flow<LongArray>.distinctBatchesIn(
    set: ConcurrentLongSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
): Flow<LongArray> = keepInParts(batchSize, { it.size }, LongArray::copyOfRange) { keys ->
    val isNew = BooleanArray(keys.size)
    val added = LongArray(set.addAll(keys, isNew))
    var next = 0
    for (i in keys.indices) if (isNew[i]) added[next++] = keys[i]
    added.takeIf { it.isNotEmpty() }
}

/**
 * Returns a cold flow of the keys. Each call of `collect` starts a new scan, with the guarantees of
 * [ConcurrentLongSet.longIterator]. It can be cancelled at each key, and yields to other coroutines every few thousand
 * keys.
 */
public fun ConcurrentLongSet.asFlow(): Flow<Long> = paced { iterator() }

/** Returns a cold flow of the keys with their values, with the contract of a set's [asFlow]. */
public fun RobinHoodLongLongMap.asFlow(): Flow<Pair<Long, Long>> = paced { iterator() }

/** Returns a cold flow of the keys with their values, with the contract of a set's [asFlow]. */
public fun <V : Any> RobinHoodLongMap<V>.asFlow(): Flow<Pair<Long, V>> = paced { iterator() }

/** Returns a cold flow of the keys, with the contract of `ConcurrentLongSet.asFlow`. */
public fun RobinHoodUuidSet.asFlow(): Flow<UUID> = paced { iterator() }

/** Returns a cold flow of the keys, as `ConcurrentLongSet.asFlow` does. It fails at a key that is not UTF-8. */
public fun RobinHoodStringSet.asFlow(): Flow<String> = paced { iterator() }

/** Returns a cold flow of the keys with their values, with the contract of `RobinHoodStringSet.asFlow`. */
public fun RobinHoodStringLongMap.asFlow(): Flow<Pair<String, Long>> = paced { iterator() }

private fun <T> paced(scan: () -> Iterator<T>): Flow<T> = flow {
    val pacer = Pacer(DEFAULT_BATCH_SIZE)
    for (element in scan()) {
        emit(element)
        if (pacer.isDueAfter(1)) yield()
    }
}
