package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.segment.Hash
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.UuidTable.UUIDS
import dev.sherwood.robinhood.internal.table.WideTable
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.laidOutAs
import java.util.PrimitiveIterator
import java.util.Spliterator
import java.util.UUID
import java.util.function.LongConsumer
import java.util.function.LongPredicate
import java.util.stream.LongStream
import java.util.stream.StreamSupport

fun tableOf(collection: Any): Any =
    collection.javaClass.getDeclaredField("table").apply { isAccessible = true }.get(collection)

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
class Narrowed<T>(private val source: Spliterator<T>, private val key: (T) -> Long) : Spliterator.OfLong {
    override fun tryAdvance(action: LongConsumer) = source.tryAdvance { action.accept(key(it)) }

    override fun trySplit() = source.trySplit()?.let { Narrowed(it, key) }

    override fun estimateSize() = source.estimateSize()

    override fun characteristics() = source.characteristics()

    fun stream(): LongStream = StreamSupport.longStream(this, false)
}

/** A [RobinHoodUuidSet] as a set of longs. */
class UuidsAsSet(val uuids: RobinHoodUuidSet) : ConcurrentLongSet {
    val table = tableOf(uuids) as WideTable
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

    override fun stream(): LongStream = Narrowed(uuids.stream().spliterator(), wide::key).stream()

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
