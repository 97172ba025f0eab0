package dev.sherwood.coroutines

import dev.sherwood.robinhood.RobinHoodLongMap
import dev.sherwood.robinhood.RobinHoodMap
import dev.sherwood.robinhood.internal.once.Flight
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.withContext
import java.util.concurrent.ConcurrentMap
import kotlin.coroutines.resume

/**
 * Returns a key's value, and runs [load] for one if it has none. It is [RobinHoodMap.getOrCreate] for a suspending
 * function, with the same contract, and the two wait for each other. It blocks no thread.
 *
 * The function runs in the caller's coroutine. If that is cancelled, one waiter runs its own function instead. Cancelling
 * a waiter affects nobody else.
 *
 * @throws IllegalStateException if the function, or a coroutine that inherits its context, asks for the same key
 */
public suspend fun <K : Any, V : Any> RobinHoodMap<K, V>.getOrLoad(key: K, load: suspend (K) -> V): V =
    get(key) ?: loadOnce(this, this, key, load)

/** Returns a key's value, and runs [load] for one if it has none, as [getOrLoad] does for a [RobinHoodMap]. */
public suspend fun <V : Any> RobinHoodLongMap<V>.getOrLoad(key: Long, load: suspend (Long) -> V): V =
    get(key) ?: loadOnce(this, asMap(), key, load)

private suspend fun <K : Any, V : Any> loadOnce(
    map: Any,
    entries: ConcurrentMap<K, V>,
    key: K,
    load: suspend (K) -> V,
): V {
    while (true) {
        val flight = Flight(map, key)
        val rival = try {
            // The value is stored inside, where no cancellation can drop it. A failure comes out as a result, or
            // kotlinx.coroutines might copy it.
            flight.begin() ?: return withContext(Flight.INNERMOST.asContextElement(flight)) {
                runCatching { entries[key] ?: Flight.store(entries, key, load(key)) }
            }.getOrThrow()
        } finally {
            flight.end()
        }
        rival.await()
        entries[key]?.let { return it }
    }
}

private suspend fun Flight.await() = suspendCancellableCoroutine { continuation ->
    val waiter = Runnable { continuation.resume(Unit) }
    whenEnded(waiter)
    continuation.invokeOnCancellation { forget(waiter) }
}
