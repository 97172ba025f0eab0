package dev.sherwood.coroutines.internal

import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.filter
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.mapNotNull
import kotlinx.coroutines.yield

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
