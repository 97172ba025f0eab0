package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.DEFAULT_BATCH_SIZE
import dev.sherwood.coroutines.internal.keepIf
import dev.sherwood.coroutines.internal.keepNew
import dev.sherwood.coroutines.internal.keys
import dev.sherwood.coroutines.internal.pairs
import dev.sherwood.coroutines.internal.strings
import dev.sherwood.robinhood.ExpiringLongSet
import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.ExpiringUuidSet
import kotlinx.coroutines.flow.Flow
import java.util.UUID

/**
 * Drops repeated events by their own [time], in milliseconds since 1970: it emits each for which
 * [ExpiringLongSet.addAt] is true. Name the time, as in `distinctIn(set, time = { it.time }) { it.id }`. The set's
 * clock must be a watermark: on the default clock the flow fails with an [IllegalStateException]. Otherwise the
 * contract is that of the overload with no time.
 */
public fun <T> Flow<T>.distinctIn(set: ExpiringLongSet, time: (T) -> Long, id: (T) -> Long): Flow<T> =
    keepIf { set.addAt(id(it), time(it)) }

/**
 * The batch form of [distinctIn] by the events' own [time]. Otherwise it is as the overload with no time.
 *
 * Move the watermark by a list's times only after the list has been handled. One list of a backlog can span more than a
 * window, and its early events would otherwise be behind the watermark, where repeats pass.
 */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: ExpiringLongSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    time: (T) -> Long,
    id: (T) -> Long,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAllAt(events.keys(id), events.keys(time), isNew) }

/** Drops repeated events by their own [time], as the overload for an [ExpiringLongSet] does. */
public fun <T> Flow<T>.distinctIn(set: ExpiringUuidSet, time: (T) -> Long, id: (T) -> UUID): Flow<T> =
    keepIf { set.addAt(id(it), time(it)) }

/** Drops repeated events from lists by their own [time], as the overload for an [ExpiringLongSet] does. */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: ExpiringUuidSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    time: (T) -> Long,
    id: (T) -> UUID,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAllAt(events.pairs(id), events.keys(time), isNew) }

/** Drops repeated events by their own [time], as the overload for an [ExpiringLongSet] does. */
public fun <T> Flow<T>.distinctIn(set: ExpiringStringSet, time: (T) -> Long, id: (T) -> String): Flow<T> =
    keepIf { set.addAt(id(it), time(it)) }

/** Drops repeated events from lists by their own [time], as the overload for an [ExpiringLongSet] does. */
public fun <T> Flow<List<T>>.distinctBatchesIn(
    set: ExpiringStringSet,
    batchSize: Int = DEFAULT_BATCH_SIZE,
    time: (T) -> Long,
    id: (T) -> String,
): Flow<List<T>> = keepNew(batchSize) { events, isNew -> set.addAllAt(events.strings(id), events.keys(time), isNew) }
