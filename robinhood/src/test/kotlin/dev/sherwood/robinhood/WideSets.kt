package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.core.Scan
import dev.sherwood.robinhood.internal.scan.Cursor
import dev.sherwood.robinhood.internal.scan.ScanSpliterator
import dev.sherwood.robinhood.internal.segment.Hash
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.Table
import dev.sherwood.robinhood.internal.table.TimedTable
import dev.sherwood.robinhood.internal.table.TimedTable.TIMED_KEYS
import dev.sherwood.robinhood.internal.table.TimedTable.TIMED_UUIDS
import dev.sherwood.robinhood.internal.table.UuidTable.UUIDS
import dev.sherwood.robinhood.internal.table.WideTable
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.laidOutAs
import java.time.Duration
import java.time.Instant
import java.time.InstantSource
import java.util.PrimitiveIterator
import java.util.Spliterator
import java.util.UUID
import java.util.function.LongConsumer
import java.util.function.LongPredicate
import java.util.stream.LongStream
import java.util.stream.StreamSupport

/** A clock that a test moves. */
class TestClock(@Volatile var millis: Long = 0) : InstantSource {
    override fun instant(): Instant = Instant.ofEpochMilli(millis)

    override fun millis() = millis
}

private const val TWIN_SHIFT = 24

/**
 * Gives each `long` key a UUID with nearly its hash, so that the suites can aim it. Twins get the very same word, and
 * differ in their low halves. All keys share a few low halves, of which some need the flag.
 */
class Widening(private val table: WideTable) {
    private val inverse = table.inverse()

    fun uuid(key: Long): UUID {
        val hash = table.hash(key)
        val low = (hash ushr TWIN_SHIFT and 3) or (hash ushr 3 shl 63)
        return UUID(table.high(Hash.key(hash and (3L shl TWIN_SHIFT).inv(), inverse), low), low)
    }

    fun key(high: Long, low: Long) = Hash.key(table.hash(table.mix(high, low)) or (low and 3 shl TWIN_SHIFT), inverse)

    fun key(uuid: UUID) = key(uuid.mostSignificantBits, uuid.leastSignificantBits)

    fun pairs(keys: LongArray) = keys.map(::uuid).toPairs()
}

fun List<UUID>.toPairs() =
    LongArray(2 * size) { if (it % 2 == 0) this[it / 2].mostSignificantBits else this[it / 2].leastSignificantBits }

/** Unlike `mapToLong`, it still splits, and is still distinct. */
private class Narrowed(private val uuids: Spliterator<UUID>, private val wide: Widening) : Spliterator.OfLong {
    override fun tryAdvance(action: LongConsumer) = uuids.tryAdvance { action.accept(wide.key(it)) }

    override fun trySplit() = uuids.trySplit()?.let { Narrowed(it, wide) }

    override fun estimateSize() = uuids.estimateSize()

    override fun characteristics() = uuids.characteristics()
}

/** A [RobinHoodUuidSet] as a set of longs. */
class UuidsAsSet(val uuids: RobinHoodUuidSet) : ConcurrentLongSet {
    val table = uuids.javaClass.getDeclaredField("table").apply { isAccessible = true }.get(uuids) as WideTable
    private val wide = Widening(table)

    override fun add(key: Long) = uuids.add(wide.uuid(key))

    override fun remove(key: Long) = uuids.remove(wide.uuid(key))

    override fun contains(key: Long) = uuids.contains(wide.uuid(key))

    override fun addAll(keys: LongArray, from: Int, to: Int) = uuids.addAll(wide.pairs(keys), from, to)

    override fun addAll(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        uuids.addAll(wide.pairs(keys), from, to, results)

    override fun removeAll(keys: LongArray, from: Int, to: Int) = uuids.removeAll(wide.pairs(keys), from, to)

    override fun removeAll(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        uuids.removeAll(wide.pairs(keys), from, to, results)

    override fun countPresent(keys: LongArray, from: Int, to: Int) = uuids.countPresent(wide.pairs(keys), from, to)

    override fun countPresent(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        uuids.countPresent(wide.pairs(keys), from, to, results)

    override fun size() = uuids.size()

    override fun isEmpty() = uuids.isEmpty

    override fun clear() = uuids.clear()

    override fun stream(): LongStream = StreamSupport.longStream(Narrowed(uuids.stream().spliterator(), wide), false)

    override fun forEach(action: LongConsumer) = uuids.forEach { high, low -> action.accept(wide.key(high, low)) }

    override fun removeIf(filter: LongPredicate) = uuids.removeIf { high, low -> filter.test(wide.key(high, low)) }

    override fun toArray() = uuids.toArray().let {
        LongArray(it.size / 2) { at -> wide.key(it[2 * at], it[2 * at + 1]) }
    }

    override fun longIterator() = object : PrimitiveIterator.OfLong {
        private val keys = uuids.iterator()

        override fun hasNext() = keys.hasNext()

        override fun nextLong() = wide.key(keys.next())

        override fun remove() = keys.remove()
    }
}

class UuidSets : SetFactory {
    override val isLockFree = true

    override fun create() = UuidsAsSet(RobinHoodUuidSet())

    override fun create(expectedSize: Long) = UuidsAsSet(RobinHoodUuidSet(expectedSize))

    override fun create(expectedSize: Long, maxLoad: Double) = UuidsAsSet(RobinHoodUuidSet(expectedSize, maxLoad))

    override fun create(sizing: Sizing, seed: Long) =
        UuidsAsSet(RobinHoodUuidSet(StoredUuids(sizing.laidOutAs(UUIDS), seed)))
}

/** Either expiring set as a set of longs. Its scans are those that `writeTo` makes, and show expired keys too. */
@Suppress("TooManyFunctions")
class TimedAsSet(sizing: Sizing, seed: Long, window: Duration, val clock: TestClock) : ConcurrentLongSet {
    val table: TimedTable = when {
        sizing.layout.isWide -> StoredDeadlines.OfUuids(sizing, seed, window, clock)
        else -> StoredDeadlines.OfLongs(sizing, seed, window, clock)
    }
    private val longs = (table as? StoredDeadlines.OfLongs)?.let { ExpiringLongSet(it) }
    private val maybeUuids = (table as? StoredDeadlines.OfUuids)?.let { ExpiringUuidSet(it) }
    private val uuids get() = checkNotNull(maybeUuids)
    private val wide = Widening(table)

    override fun add(key: Long) = longs?.add(key) ?: uuids.add(wide.uuid(key))

    fun renew(key: Long) = longs?.renew(key) ?: uuids.renew(wide.uuid(key))

    override fun remove(key: Long) = longs?.remove(key) ?: uuids.remove(wide.uuid(key))

    override fun contains(key: Long) = longs?.contains(key) ?: uuids.contains(wide.uuid(key))

    fun purge() = longs?.purge() ?: uuids.purge()

    private fun each(keys: LongArray, from: Int, to: Int, results: BooleanArray?, call: (Long) -> Boolean) =
        (from until to).count { index -> call(keys[index]).also { results?.set(index, it) } }

    override fun addAll(keys: LongArray, from: Int, to: Int) =
        longs?.addAll(keys, from, to) ?: uuids.addAll(wide.pairs(keys), from, to)

    override fun addAll(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        longs?.addAll(keys, from, to, results) ?: uuids.addAll(wide.pairs(keys), from, to, results)

    override fun removeAll(keys: LongArray, from: Int, to: Int) = each(keys, from, to, null, ::remove)

    override fun removeAll(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        each(keys, from, to, results, ::remove)

    override fun countPresent(keys: LongArray, from: Int, to: Int) = each(keys, from, to, null, ::contains)

    override fun countPresent(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        each(keys, from, to, results, ::contains)

    override fun size() = longs?.size() ?: uuids.size()

    override fun isEmpty() = longs?.isEmpty ?: uuids.isEmpty

    override fun clear() = longs?.clear() ?: uuids.clear()

    private fun keyAt(cursor: Scan) = if (longs == null) wide.key(cursor.key() as UUID) else cursor.longKey()

    override fun stream(): LongStream =
        StreamSupport.stream(ScanSpliterator.Of(table, Spliterator.DISTINCT, ::keyAt), false).mapToLong { it }

    override fun longIterator() = object : PrimitiveIterator.OfLong {
        private val cursor = Cursor(table)

        override fun hasNext() = cursor.hasNext()

        override fun nextLong() = keyAt(cursor.next())

        override fun remove() = throw UnsupportedOperationException()
    }
}

/** The window of the sets that the suites and the model checker test, in milliseconds. */
const val WINDOW = 10

abstract class TimedSets(private val layout: Layout) : SetFactory {
    override val isLockFree = true

    override fun create() = create(0)

    override fun create(expectedSize: Long) = create(Sizing.of(layout, expectedSize), Table.randomSeed())

    override fun create(expectedSize: Long, maxLoad: Double) =
        create(Sizing.of(layout, expectedSize, maxLoad), Table.randomSeed())

    override fun create(sizing: Sizing, seed: Long) =
        TimedAsSet(sizing.laidOutAs(layout), seed, Duration.ofMillis(WINDOW.toLong()), TestClock())
}

class ExpiringLongSets : TimedSets(TIMED_KEYS)

class ExpiringUuidSets : TimedSets(TIMED_UUIDS)
