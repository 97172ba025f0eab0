package dev.sherwood.robinhood.internal

import dev.sherwood.robinhood.internal.segment.PagedSegment
import dev.sherwood.robinhood.internal.segment.Segment
import dev.sherwood.robinhood.internal.segment.Slot
import dev.sherwood.robinhood.internal.segment.Text
import dev.sherwood.robinhood.internal.table.Table
import dev.sherwood.robinhood.suite.sizing
import java.nio.ByteBuffer

/** What [Anatomy] needs to know of one kind of leaf. */
interface Slots {
    val rootDepth: Int

    fun hashOf(key: Long): Long

    fun hint(hash: Long): Any

    fun isUnused(leaf: Any): Boolean

    fun isFrozen(leaf: Any): Boolean

    fun capacity(leaf: Any): Int

    /** The length of its array, which for a segment includes the tail. */
    fun size(leaf: Any): Int

    /** The slots that an add of this key has to read or move. */
    fun stepsToAdd(leaf: Any, key: Long): Int

    /** The sum of its keys' distances from home. */
    fun distance(leaf: Any): Long

    /** Checks the invariants of a leaf that these low bits lead to, and returns the number of its keys. */
    fun validate(prefix: Long, leaf: Any): Int
}

/** The leaves of a Robin Hood table. */
class SegmentSlots(private val table: Table) : Slots {
    private val layout = table.layout()

    override val rootDepth = table.sizing().rootDepth()

    override fun hashOf(key: Long) = table.hash(key)

    override fun hint(hash: Long): Any = if (layout.hasPages()) table.hintedLeaf(hash) else table.hint(hash)

    override fun isUnused(leaf: Any) = Segment.isUnused(Segment.of(leaf))

    override fun isFrozen(leaf: Any) = Segment.of(leaf).let { slots -> indexes(slots).all { Slot.isFrozen(slots[it]) } }

    override fun capacity(leaf: Any) = Segment.capacity(Segment.of(leaf))

    override fun size(leaf: Any) = Segment.of(leaf).size

    fun indexes(segment: LongArray) = Segment.FIRST_SLOT..Segment.lastSlot(segment) step layout.step

    override fun stepsToAdd(leaf: Any, key: Long): Int {
        val segment = Segment.of(leaf)
        val home = layout.home(segment, layout.word(hashOf(key)))
        var steps = 0
        while (!Slot.isEmpty(segment[home + steps * layout.step])) steps++
        return steps + 1
    }

    override fun distance(leaf: Any): Long {
        val segment = Segment.of(leaf)
        return indexes(segment).filterNot { Slot.isEmpty(segment[it]) }
            .sumOf { (it - layout.home(segment, segment[it]).toLong()) / layout.step }
    }

    override fun validate(prefix: Long, leaf: Any): Int {
        val segment = Segment.of(leaf)
        if (leaf is PagedSegment && !isUnused(leaf)) validatePages(leaf)
        if (!isUnused(leaf)) return validateSegment(prefix, segment)
        check(segment.drop(Segment.FIRST_SLOT) == unused) { "an unused segment has been written" }
        check(segment[Segment.STAMP] == 0L) { "an unused segment has been stamped" }
        return 0
    }

    private fun validatePages(leaf: PagedSegment) {
        val keys = HashSet<ByteBuffer>()
        for (word in indexes(leaf.slots).map { leaf.slots[it] }.filterNot(Slot::isEmpty)) {
            val (page, range) = leaf.pageOf(word) to leaf.rangeOf(word)
            val hash = table.hash(page, Text.from(range), Text.to(range))
            check(layout.word(hash) == layout.order(word)) { "a word names another's key" }
            check(keys.add(ByteBuffer.wrap(page, Text.from(range), Text.length(range)))) { "a string is stored twice" }
        }
    }

    private fun validateSegment(prefix: Long, segment: LongArray): Int {
        val mask = (1L shl Segment.depth(segment)) - 1
        var keys = 0
        var previous = Long.MAX_VALUE
        val ties = HashSet<Long>()
        var runStart = Segment.FIRST_SLOT
        for (index in indexes(segment)) {
            val slot = layout.order(segment[index])
            fun at() = "slot ${index - Segment.FIRST_SLOT} of segment $prefix"
            check((index until index + layout.step).none { Slot.isMark(segment[it]) }) { "${at()} is marked" }
            check(!Slot.isFrozen(segment[index])) { "${at()} is frozen" }
            if (Slot.isEmpty(segment[index])) {
                runStart = index + 1
            } else {
                if (slot != previous) ties.clear()
                val isNew = ties.add(if (layout.isWide) segment[index + 1] else segment[index] and Slot.ADDRESS)
                check(slot <= previous && isNew) { "${at()} is out of order, or a duplicate" }
                check(layout.home(segment, slot) in runStart..index) { "${at()} cannot be reached from its home" }
                check(table.home(layout, segment, slot) == layout.home(segment, slot)) { "${at()} has two homes" }
                check(layout.hashOf(slot, prefix) and mask == prefix) { "${at()} belongs to another segment" }
                previous = slot
                keys++
            }
        }
        check(Slot.isEmpty(segment[Segment.lastSlot(segment)])) { "the last slot of segment $prefix is in use" }
        check(indexes(segment).count() > Segment.capacity(segment)) { "segment $prefix has no tail" }
        return keys
    }

    private companion object {
        val unused = Segment.UNUSED.drop(Segment.FIRST_SLOT)
    }
}
