package dev.sherwood.coroutines.internal

import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.filter
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.mapNotNull
import kotlinx.coroutines.yield
import java.util.UUID

// The `emit` of a `flow` block throws if it is cancelled, and that of `filter` and `mapNotNull` does not. So keys are
// added in the latter, with no point of cancellation between adding them and offering them. The library does not
// promise that, so the tests check it.

/** Offers each element for which [add] is true, and lets others run now and then. */
internal fun <T> Flow<T>.keepIf(add: (T) -> Boolean): Flow<T> = flow {
    val pacer = Pacer(DEFAULT_BATCH_SIZE)
    collect { element ->
        emit(element)
        if (pacer.isDueAfter(1)) yield()
    }
}.filter { add(it) }

/** The same for batches, which are taken in parts of at most [batchSize]. It offers what [add] returns of each. */
internal fun <B : Any> Flow<B>.keepInParts(
    batchSize: Int,
    sizeOf: (B) -> Int,
    partOf: (B, from: Int, to: Int) -> B,
    add: (B) -> B?,
): Flow<B> {
    requireBatchSize(batchSize)
    return flow {
        val pacer = Pacer(batchSize)
        collect { batch ->
            var from = 0
            do {
                val count = minOf(batchSize, sizeOf(batch) - from)
                emit(partOf(batch, from, from + count))
                from += count
                if (pacer.isDueAfter(count)) yield()
            } while (from < sizeOf(batch))
        }
    }.mapNotNull { add(it) }
}

/** Offers the events of each list that [addAll] marks as new. */
internal fun <T> Flow<List<T>>.keepNew(batchSize: Int, addAll: (List<T>, BooleanArray) -> Int): Flow<List<T>> =
    keepInParts(batchSize, { it.size }, { events, from, to -> ArrayList(events.subList(from, to)) }) { events ->
        val isNew = BooleanArray(events.size)
        if (addAll(events, isNew) == 0) null else events.filterIndexed { index, _ -> isNew[index] }
    }

internal fun <T> List<T>.keys(id: (T) -> Long) = LongArray(size) { id(this[it]) }

internal fun <T> List<T>.pairs(id: (T) -> UUID): LongArray {
    val pairs = LongArray(2 * size)
    forEachIndexed { index, event ->
        val key = id(event)
        pairs[2 * index] = key.mostSignificantBits
        pairs[2 * index + 1] = key.leastSignificantBits
    }
    return pairs
}

internal fun <T> List<T>.strings(id: (T) -> String) = Array(size) { id(this[it]) }
