package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.DEFAULT_BATCH_SIZE
import dev.sherwood.coroutines.internal.keepIf
import dev.sherwood.coroutines.internal.keepNew
import dev.sherwood.coroutines.internal.strings
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.RobinHoodStringSet
import kotlinx.coroutines.flow.Flow

/**
 * Adds each event's [id] to [set], and emits the event only if the id was absent. Events keep their order. The contract
 * is that of the overload for a [ConcurrentLongSet]. An id that the set refuses fails the flow.
 */
public fun <T> Flow<T>.distinctIn(set: RobinHoodStringSet, id: (T) -> String): Flow<T> = keepIf { set.add(id(it)) }

/** Adds each key to [set], and emits the key only if it was absent, as the overload with an `id` does. */
public fun Flow<String>.distinctIn(set: RobinHoodStringSet): Flow<String> = keepIf { set.add(it) }

/**
 * The batch form of [distinctIn]. The contract is that of the overload for a [ConcurrentLongSet]. If the set refuses an
 * id, no id of that batch has been added.
 */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: RobinHoodStringSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    id: (T) -> String,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAll(events.strings(id), isNew) }

/**
 * Adds each event's [id] to [set], and emits the event only if the id was absent. Events keep their order. The contract
 * is that of the overload for a [ConcurrentLongSet]. An id that the set refuses fails the flow.
 */
public fun <T> Flow<T>.distinctIn(set: ExpiringStringSet, id: (T) -> String): Flow<T> = keepIf { set.add(id(it)) }

/** Adds each key to [set], and emits the key only if it was absent, as the overload with an `id` does. */
public fun Flow<String>.distinctIn(set: ExpiringStringSet): Flow<String> = keepIf { set.add(it) }

/**
 * The batch form of [distinctIn]. The contract is that of the overload for a [ConcurrentLongSet]. If the set refuses an
 * id, no id of that batch has been added.
 */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: ExpiringStringSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    id: (T) -> String,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAll(events.strings(id), isNew) }
