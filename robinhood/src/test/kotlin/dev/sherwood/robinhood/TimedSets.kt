package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.scan.Cursor
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.Table
import dev.sherwood.robinhood.internal.table.TimedTable
import dev.sherwood.robinhood.internal.table.TimedTable.TIMED_KEYS
import dev.sherwood.robinhood.internal.table.TimedTable.TIMED_TEXTS
import dev.sherwood.robinhood.internal.table.TimedTable.TIMED_UUIDS
import dev.sherwood.robinhood.internal.table.WideTable
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.laidOutAs
import java.lang.reflect.InvocationTargetException
import java.time.Duration
import java.time.Instant
import java.time.InstantSource

/** A clock that a test moves. */
class TestClock(@Volatile var millis: Long = 0) : InstantSource {
    override fun instant(): Instant = Instant.ofEpochMilli(millis)

    override fun millis() = millis
}

/** What differs among the expiring sets, for keys that are given as longs. */
interface Expiring {
    val subject: Any

    fun add(key: Long): Boolean

    fun addAt(key: Long, time: Long): Boolean

    fun renew(key: Long): Boolean

    fun remove(key: Long): Boolean

    fun contains(key: Long): Boolean

    /** What a bulk call takes for these keys. */
    fun arguments(keys: LongArray): List<Any>

    fun keyAt(cursor: Cursor): Long

    fun forEach(action: (key: Long, deadline: Long) -> Unit)
}

private class Longs(override val subject: ExpiringLongSet) : Expiring {
    override fun add(key: Long) = subject.add(key)

    override fun addAt(key: Long, time: Long) = subject.addAt(key, time)

    override fun renew(key: Long) = subject.renew(key)

    override fun remove(key: Long) = subject.remove(key)

    override fun contains(key: Long) = subject.contains(key)

    override fun arguments(keys: LongArray) = listOf(keys)

    override fun keyAt(cursor: Cursor) = cursor.longKey()

    override fun forEach(action: (Long, Long) -> Unit) = subject.forEach { key, deadline -> action(key, deadline) }
}

private class Uuids(override val subject: ExpiringUuidSet, private val wide: Widening) : Expiring {
    override fun add(key: Long) = subject.add(wide.uuid(key))

    override fun addAt(key: Long, time: Long) = subject.addAt(wide.uuid(key), time)

    override fun renew(key: Long) = subject.renew(wide.uuid(key))

    override fun remove(key: Long) = subject.remove(wide.uuid(key))

    override fun contains(key: Long) = subject.contains(wide.uuid(key))

    override fun arguments(keys: LongArray) = listOf(wide.pairs(keys))

    override fun keyAt(cursor: Cursor) = wide.key(cursor.high(), cursor.low())

    override fun forEach(action: (Long, Long) -> Unit) = subject.forEach { high, low, deadline ->
        action(wide.key(high, low), deadline)
    }
}

private class Strings(override val subject: ExpiringStringSet, private val spelling: Spelling) : Expiring {
    override fun add(key: Long) = subject.add(spelling.bytes(key))

    override fun addAt(key: Long, time: Long) = subject.addAt(spelling.bytes(key), time)

    override fun renew(key: Long) = subject.renew(spelling.bytes(key))

    override fun remove(key: Long) = subject.remove(spelling.bytes(key))

    override fun contains(key: Long) = subject.contains(spelling.bytes(key))

    override fun arguments(keys: LongArray) = spelling.column(keys).run { listOf(bytes, offsets) }

    override fun keyAt(cursor: Cursor) = spelling.keyAt(cursor)

    override fun forEach(action: (Long, Long) -> Unit) = subject.forEach { bytes, from, to, deadline ->
        action(spelling.key(bytes, from, to), deadline)
    }
}

/** Calls the one public method that has this name and takes these arguments. */
@Suppress("SpreadOperator", "SwallowedException")
fun Any.callPublic(name: String, arguments: List<Any>): Any? = try {
    javaClass.methods.single { method ->
        method.name == name && method.parameterCount == arguments.size &&
            method.parameterTypes.zip(arguments).all { (type, argument) -> type.kotlin.isInstance(argument) }
    }.invoke(this, *arguments.toTypedArray())
} catch (e: InvocationTargetException) {
    throw e.targetException
}

/**
 * Any expiring set as a set of longs. Its iterator and stream are the scans that `writeTo` makes, and show expired keys
 * too.
 *
 * @param origin the table whose hash gives the keys their UUIDs or strings: its own, or that of what it is a copy of
 */
@Suppress("TooManyFunctions")
class TimedAsSet(val subject: Any, val clock: TestClock, origin: Any = tableOf(subject)) : ConcurrentLongSet {
    val table = tableOf(subject) as TimedTable
    private val hashing = origin
    val face = when (subject) {
        is ExpiringLongSet -> Longs(subject)
        is ExpiringUuidSet -> Uuids(subject, Widening(origin as WideTable))
        else -> Strings(subject as ExpiringStringSet, Spelling(origin as Table))
    }

    override fun add(key: Long) = face.add(key)

    fun addAt(key: Long, time: Long) = face.addAt(key, time)

    fun renew(key: Long) = face.renew(key)

    override fun remove(key: Long) = face.remove(key)

    override fun contains(key: Long) = face.contains(key)

    fun bulk(name: String, keys: LongArray, vararg rest: Any) =
        subject.callPublic(name, face.arguments(keys) + rest) as Int

    override fun addAll(keys: LongArray, from: Int, to: Int) = bulk("addAll", keys, from, to)

    override fun addAll(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        bulk("addAll", keys, from, to, results)

    override fun removeAll(keys: LongArray, from: Int, to: Int) = bulk("removeAll", keys, from, to)

    override fun removeAll(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        bulk("removeAll", keys, from, to, results)

    override fun countPresent(keys: LongArray, from: Int, to: Int) = bulk("countPresent", keys, from, to)

    override fun countPresent(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        bulk("countPresent", keys, from, to, results)

    override fun copy() = copyBy(emptyList())

    fun copy(clockOrWindow: Any) = copyBy(listOf(clockOrWindow))

    private fun copyBy(given: List<Any>) = TimedAsSet(checkNotNull(subject.callPublic("copy", given)), clock, hashing)

    /** The present keys, with their deadlines. */
    fun deadlines() = buildMap { face.forEach { key, deadline -> check(put(key, deadline) == null) } }

    fun purge() = when (subject) {
        is ExpiringLongSet -> subject.purge()
        is ExpiringUuidSet -> subject.purge()
        else -> (subject as ExpiringStringSet).purge()
    }

    override fun clear() = when (subject) {
        is ExpiringLongSet -> subject.clear()
        is ExpiringUuidSet -> subject.clear()
        else -> (subject as ExpiringStringSet).clear()
    }

    override fun size() = when (subject) {
        is ExpiringLongSet -> subject.size()
        is ExpiringUuidSet -> subject.size()
        else -> (subject as ExpiringStringSet).size()
    }

    override fun isEmpty() = when (subject) {
        is ExpiringLongSet -> subject.isEmpty
        is ExpiringUuidSet -> subject.isEmpty
        else -> (subject as ExpiringStringSet).isEmpty
    }

    override fun stream() = keysOf(table, face::keyAt)

    override fun longIterator() = KeysOf(table, face::keyAt, ::remove)
}

/** The window of the sets that the suites and the model checker test, in milliseconds. */
const val WINDOW = 10

abstract class TimedSets(private val layout: Layout) : SetFactory {
    override val isLockFree = true

    override fun create() = create(0)

    override fun create(expectedSize: Long) = create(Sizing.of(layout, expectedSize), Table.randomSeed())

    override fun create(expectedSize: Long, maxLoad: Double) =
        create(Sizing.of(layout, expectedSize, maxLoad), Table.randomSeed())

    override fun create(sizing: Sizing, seed: Long) = TestClock().let {
        TimedAsSet(subject(sizing.laidOutAs(layout), seed, Duration.ofMillis(WINDOW.toLong()), it), it)
    }

    fun create(window: Duration, clock: InstantSource = TestClock()) =
        TimedAsSet(subject(Sizing.of(layout, 0), 1, window, clock), clock as? TestClock ?: TestClock())

    private fun subject(sizing: Sizing, seed: Long, window: Duration, clock: InstantSource): Any = when {
        layout.hasPages() -> ExpiringStringSet(StoredStringDeadlines(sizing, seed, window, clock))
        layout.isWide -> ExpiringUuidSet(StoredDeadlines.OfUuids(sizing, seed, window, clock))
        else -> ExpiringLongSet(StoredDeadlines.OfLongs(sizing, seed, window, clock))
    }
}

class ExpiringLongSets : TimedSets(TIMED_KEYS)

class ExpiringUuidSets : TimedSets(TIMED_UUIDS)

class ExpiringStringSets : TimedSets(TIMED_TEXTS)
