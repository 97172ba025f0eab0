package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.DEFAULT_BATCH_SIZE
import dev.sherwood.coroutines.internal.keepIf
import dev.sherwood.coroutines.internal.keepNew
import dev.sherwood.coroutines.internal.keys
import dev.sherwood.coroutines.internal.pairs
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.ExpiringLongSet
import dev.sherwood.robinhood.ExpiringUuidSet
import dev.sherwood.robinhood.RobinHoodUuidSet
import kotlinx.coroutines.flow.Flow
import java.util.UUID

/**
 * Drops repeated events. It adds each event's [id] to [set], and emits the event only if the id was absent. Events keep
 * their order. The contract is that of `Flow<Long>.distinctIn(ConcurrentLongSet)`.
 *
 * An id is added before its event is handled. The event is lost if handling fails, or if the set is saved and the
 * process stops before the event is handled: a second delivery is dropped as a repeat. Remove the id when handling
 * fails.
 */
public fun <T> Flow<T>.distinctIn(set: ConcurrentLongSet, id: (T) -> Long): Flow<T> = keepIf { set.add(id(it)) }

/**
 * Adds each event's [id] to [set], and emits the event only if the id was absent. Events keep their order. The contract
 * is that of the overload for a [ConcurrentLongSet].
 *
 * A key that has expired counts as absent, so it is emitted again. A repeat does not restart its window.
 */
public fun <T> Flow<T>.distinctIn(set: ExpiringLongSet, id: (T) -> Long): Flow<T> = keepIf { set.add(id(it)) }

/**
 * Adds each key to [set], and emits the key only if it was absent. Keys keep their order. The contract is that of the
 * overload for a [ConcurrentLongSet].
 *
 * A key that has expired counts as absent, so it is emitted again. A repeat does not restart its window.
 */
public fun Flow<Long>.distinctIn(set: ExpiringLongSet): Flow<Long> = keepIf { set.add(it) }

/**
 * Adds each event's [id] to [set], and emits the event only if the id was absent. Events keep their order. The contract
 * is that of the overload for a [ConcurrentLongSet].
 */
public fun <T> Flow<T>.distinctIn(set: RobinHoodUuidSet, id: (T) -> UUID): Flow<T> = keepIf { set.add(id(it)) }

/**
 * Adds each key to [set], and emits the key only if it was absent. Keys keep their order. The contract is that of the
 * overload for a [ConcurrentLongSet].
 */
public fun Flow<UUID>.distinctIn(set: RobinHoodUuidSet): Flow<UUID> = keepIf { set.add(it) }

/**
 * Adds each event's [id] to [set], and emits the event only if the id was absent. Events keep their order. The contract
 * is that of the overload for a [ConcurrentLongSet].
 *
 * A key that has expired counts as absent, so it is emitted again. A repeat does not restart its window.
 */
public fun <T> Flow<T>.distinctIn(set: ExpiringUuidSet, id: (T) -> UUID): Flow<T> = keepIf { set.add(id(it)) }

/**
 * Adds each key to [set], and emits the key only if it was absent. Keys keep their order. The contract is that of the
 * overload for a [ConcurrentLongSet].
 *
 * A key that has expired counts as absent, so it is emitted again. A repeat does not restart its window.
 */
public fun Flow<UUID>.distinctIn(set: ExpiringUuidSet): Flow<UUID> = keepIf { set.add(it) }

/**
 * The batch form of [distinctIn], for a consumer that polls. It splits each list into batches of at most [batchSize]
 * events, and never joins lists. For each batch, it adds the ids in one bulk call, and emits a new list of the events
 * whose ids were absent. It never emits an empty list. If [id] throws, no id of that batch has been added. If handling
 * a list fails, all of its ids are in the set, so remove the ids whose events were not handled.
 *
 * @throws IllegalArgumentException if [batchSize] is below one
 */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: ConcurrentLongSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    id: (T) -> Long,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAll(events.keys(id), isNew) }

/** The batch form of [distinctIn]. The contract is that of the overload for a [ConcurrentLongSet]. */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: ExpiringLongSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    id: (T) -> Long,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAll(events.keys(id), isNew) }

/** The batch form of [distinctIn]. The contract is that of the overload for a [ConcurrentLongSet]. */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: RobinHoodUuidSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    id: (T) -> UUID,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAll(events.pairs(id), isNew) }

/** The batch form of [distinctIn]. The contract is that of the overload for a [ConcurrentLongSet]. */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: ExpiringUuidSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    id: (T) -> UUID,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAll(events.pairs(id), isNew) }
