package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.scan.Cursor
import dev.sherwood.robinhood.internal.scan.ScanSpliterator
import dev.sherwood.robinhood.internal.segment.Hash
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.Table
import dev.sherwood.robinhood.internal.table.TextPairTable.TEXT_PAIRS
import dev.sherwood.robinhood.internal.table.TextTable.TEXTS
import dev.sherwood.robinhood.suite.AnyMap
import dev.sherwood.robinhood.suite.MapFactory
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.laidOutAs
import dev.sherwood.robinhood.suite.orNull
import java.nio.ByteBuffer
import java.nio.ByteOrder
import java.util.PrimitiveIterator
import java.util.Spliterator
import java.util.function.LongConsumer
import java.util.function.LongPredicate

/** Keys as a bulk call takes them. */
class Column(keys: List<ByteArray>) {
    val offsets = keys.runningFold(0) { end, key -> end + key.size }.toIntArray()
    val bytes = ByteArray(offsets.last()).also { all ->
        keys.forEachIndexed { at, key -> key.copyInto(all, offsets[at]) }
    }
}

/** Gives each `long` key a string of bytes that has its hash, so that the suites can aim it. Twins then tie. */
class Spelling(private val table: Table) {
    private val inverse = table.inverse()

    /** The last eight bytes are added to a digest of the rest. Half of the keys have nothing else. */
    fun bytes(key: Long, length: Int = if (key % 2 == 0L) 8 else 24): ByteArray {
        val bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN)
        if (length > 8) bytes.putLong(key)
        return bytes.putLong(length - 8, key - key(bytes.array(), 0, length)).array()
    }

    fun key(bytes: ByteArray, from: Int, to: Int) = Hash.key(table.hash(bytes, from, to), inverse)

    fun keyAt(cursor: Cursor) = key(cursor.bytes(), 0, cursor.length())

    fun column(keys: LongArray) = Column(keys.map(::bytes))
}

// These keys are not UTF-8, so they are scanned as the views do it, but with no decoding.

fun keysOf(table: Table, keyAt: (Cursor) -> Long) =
    Narrowed(ScanSpliterator.Of(table, Spliterator.DISTINCT) { keyAt(it as Cursor) }) { it }.stream()

class KeysOf(table: Table, private val keyAt: (Cursor) -> Long, private val removal: (Long) -> Any?) :
    PrimitiveIterator.OfLong {
    val cursor = Cursor(table)
    private var last: Long? = null

    override fun hasNext() = cursor.hasNext()

    override fun nextLong() = keyAt(cursor.apply { next() }).also { last = it }

    override fun remove() {
        removal(checkNotNull(last))
        last = null
    }
}

/** A [RobinHoodStringSet] as a set of longs. */
@Suppress("TooManyFunctions")
class StringsAsSet(val strings: RobinHoodStringSet) : ConcurrentLongSet {
    val table = tableOf(strings) as Table
    private val spelling = Spelling(table)

    override fun add(key: Long) = strings.add(spelling.bytes(key))

    override fun remove(key: Long) = strings.remove(spelling.bytes(key))

    override fun contains(key: Long) = strings.contains(spelling.bytes(key))

    override fun addAll(keys: LongArray, from: Int, to: Int) =
        spelling.column(keys).run { strings.addAll(bytes, offsets, from, to) }

    override fun addAll(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        spelling.column(keys).run { strings.addAll(bytes, offsets, from, to, results) }

    override fun removeAll(keys: LongArray, from: Int, to: Int) =
        spelling.column(keys).run { strings.removeAll(bytes, offsets, from, to) }

    override fun removeAll(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        spelling.column(keys).run { strings.removeAll(bytes, offsets, from, to, results) }

    override fun countPresent(keys: LongArray, from: Int, to: Int) =
        spelling.column(keys).run { strings.countPresent(bytes, offsets, from, to) }

    override fun countPresent(keys: LongArray, from: Int, to: Int, results: BooleanArray) =
        spelling.column(keys).run { strings.countPresent(bytes, offsets, from, to, results) }

    override fun size() = strings.size()

    override fun isEmpty() = strings.isEmpty

    override fun clear() = strings.clear()

    override fun stream() = keysOf(table, spelling::keyAt)

    override fun longIterator() = KeysOf(table, spelling::keyAt, ::remove)

    override fun forEach(action: LongConsumer) =
        strings.forEach { bytes, from, to -> action.accept(spelling.key(bytes, from, to)) }

    override fun removeIf(filter: LongPredicate) =
        strings.removeIf { bytes, from, to -> filter.test(spelling.key(bytes, from, to)) }
}

class StringSets : SetFactory {
    override val isLockFree = true

    override fun create() = StringsAsSet(RobinHoodStringSet())

    override fun create(expectedSize: Long) = StringsAsSet(RobinHoodStringSet(expectedSize))

    override fun create(expectedSize: Long, maxLoad: Double) = StringsAsSet(RobinHoodStringSet(expectedSize, maxLoad))

    override fun create(sizing: Sizing, seed: Long) =
        StringsAsSet(RobinHoodStringSet(StoredStrings(sizing.laidOutAs(TEXTS), seed)))
}

@Suppress("TooManyFunctions")
class StringLongFace(override val subject: RobinHoodStringLongMap) : AnyMap {
    private val table = tableOf(subject) as Table
    private val spelling = Spelling(table)

    override fun get(key: Long) = subject.find(spelling.bytes(key)).orNull()

    override fun put(key: Long, value: Long) = subject.getAndPut(spelling.bytes(key), value).orNull()

    override fun putIfAbsent(key: Long, value: Long) = subject.putIfAbsent(spelling.bytes(key), value)

    override fun replace(key: Long, value: Long) = subject.replace(spelling.bytes(key), value)

    override fun compareAndSet(key: Long, expected: Long, updated: Long) =
        subject.compareAndSet(spelling.bytes(key), expected, updated)

    override fun remove(key: Long) = subject.getAndRemove(spelling.bytes(key)).orNull()

    override fun remove(key: Long, expected: Long) = subject.remove(spelling.bytes(key), expected)

    override fun merge(key: Long, value: Long, function: (Long, Long) -> Long) =
        subject.merge(spelling.bytes(key), value, function)

    override fun size() = subject.size()

    override fun isEmpty() = subject.isEmpty

    override fun keys() = keysOf(table, spelling::keyAt)

    override fun entries() = object : AbstractIterator<Pair<Long, Long>>() {
        private val cursor = Cursor(table)

        override fun computeNext() =
            if (cursor.advance()) setNext(spelling.keyAt(cursor) to cursor.longValue()) else done()
    }

    override fun forEach(action: (Long, Long) -> Unit) =
        subject.forEach { bytes, from, to, value -> action(spelling.key(bytes, from, to), value) }

    override fun removeIf(filter: (Long, Long) -> Boolean) =
        subject.removeIf { bytes, from, to, value -> filter(spelling.key(bytes, from, to), value) }

    override fun clear() = subject.clear()
}

class StringLongMaps : MapFactory() {
    override fun map(sizing: Sizing, seed: Long) =
        StringLongFace(RobinHoodStringLongMap(StoredStringPairs(sizing.laidOutAs(TEXT_PAIRS), seed)))

    override fun map(expectedSize: Long?, maxLoad: Double?) = StringLongFace(
        when {
            expectedSize == null -> RobinHoodStringLongMap()
            maxLoad == null -> RobinHoodStringLongMap(expectedSize)
            else -> RobinHoodStringLongMap(expectedSize, maxLoad)
        },
    )
}
