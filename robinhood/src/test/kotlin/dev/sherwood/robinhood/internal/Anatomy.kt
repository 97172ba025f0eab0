package dev.sherwood.robinhood.internal

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.core.Claims
import dev.sherwood.robinhood.internal.core.Count
import dev.sherwood.robinhood.internal.core.Tree
import dev.sherwood.robinhood.internal.objects.EntryTable
import dev.sherwood.robinhood.internal.objects.LeafSlots
import dev.sherwood.robinhood.internal.objects.LongTable
import dev.sherwood.robinhood.internal.objects.ObjectTable
import dev.sherwood.robinhood.internal.segment.Hash
import dev.sherwood.robinhood.internal.segment.Segment
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.segment.Slot
import dev.sherwood.robinhood.internal.table.Table
import dev.sherwood.robinhood.suite.reachableFrom

/** The tests' one window on the inside of a set. No write may be in progress while it looks. */
class Anatomy(set: ConcurrentLongSet) {
    private val table = tableField.get(set.javaClass).get(set) as Claims

    val slots = if (table is EntryTable<*>) LeafSlots(table) else SegmentSlots(table as Table)

    val rootDepth = slots.rootDepth

    /** Whether keys move within a leaf. If not, nothing that speaks of segments or words works. */
    val isRobinHood = table is Table

    /** Whether [keyAt] and [keyWithHash] work. A key that is an object has only the 32 bits of its hash code. */
    val placesKeys = table !is ObjectTable<*>

    fun hashOf(key: Long) = slots.hashOf(key)

    /** Each leaf, with the low hash bits that lead to it. */
    private fun placed(): List<Pair<Long, Any>> = buildList {
        fun visit(prefix: Long, depth: Int) {
            val leaf = table.currentLeaf(prefix)
            if (table.depthOf(leaf) <= depth) {
                add(prefix to leaf)
            } else {
                visit(prefix, depth + 1)
                visit(prefix or (1L shl depth), depth + 1)
            }
        }
        for (root in 0L until (1L shl rootDepth)) visit(root, rootDepth)
    }

    val leaves: List<Any> get() = placed().map { it.second }.filterNot(slots::isUnused)

    val segments: List<LongArray> get() = leaves.map(Segment::of)

    val homeSlots: Long get() = leaves.sumOf { slots.capacity(it).toLong() }

    fun leafOf(key: Long): Any = table.currentLeaf(hashOf(key))

    fun segmentOf(key: Long): LongArray = (table as Table).current(hashOf(key))

    private val layout get() = (table as Table).layout()

    fun loadOf(segment: LongArray) = Segment.countKeys(segment, layout.step).toDouble() / Segment.capacity(segment)

    fun keyWithHash(hash: Long): Long = Hash.key(hash, table.inverse())

    /** The key whose home lies [fraction] of the way from one end of the leaf that [lowBits] leads to. */
    fun keyAt(fraction: Double, lowBits: Int): Long =
        keyWithHash(((fraction * (1L shl 32)).toLong().inv() shl 32) or lowBits.toUInt().toLong())

    /** Another key with this one's home. It has its hash code too or, up to the third, its UUID's or string's word. */
    fun twinOf(key: Long, number: Int = 1): Long = when (table) {
        is ObjectTable<*> -> key xor number * 0x1_0000_0001L
        is LongTable<*> -> keyWithHash(hashOf(key) xor (number.toLong() shl 8))
        else -> keyWithHash(hashOf(key) xor (number.toLong() shl 24))
    }

    fun stepsToAdd(key: Long) = slots.stepsToAdd(leafOf(key), key)

    fun meanDistanceFromHome() = leaves.sumOf(slots::distance).toDouble() / table.count()

    /** The words in the slots of this key's segment, with null for an empty slot. */
    fun wordsAround(key: Long): List<Long?> {
        val segment = segmentOf(key)
        return (slots as SegmentSlots).indexes(segment).map {
            segment[it].takeUnless(Slot::isEmpty)?.let(layout::order)
        }
    }

    fun wordOf(key: Long): Long = layout.word(hashOf(key))

    fun rebuildAround(key: Long) = table.rebuild(leafOf(key), hashOf(key))

    /** Gives each unused root its segment, as a first key would. */
    fun withRoots() = apply {
        for (root in 0L until (1L shl rootDepth)) table.rebuild(table.unusedLeaf(rootDepth), root)
    }

    /** Claims a leaf, as a thread would that then stopped for good. */
    fun claimAround(key: Long) = check(table.claim(leafOf(key), 0) && claimsOn(leafOf(key)) == 1L)

    fun claimsOn(leaf: Any) = table.claimsOn(leaf)

    private val hints get() = hintsOf.invoke(table) as Array<*>

    /** Whether the table has hints of its own, as all but the tiniest do. */
    val isHinted get() = hints.size > 1

    fun giveHints() = table.widenHints(if (isRobinHood) maxOf(1, rootDepth) else rootDepth)

    /** Points a hint back at a replaced segment, as a doubling of the directory can for a moment. */
    fun plantHint(key: Long, replaced: Any) {
        check(isHinted)
        java.lang.reflect.Array.set(hints, hashOf(key).toInt() and (hints.size - 1), replaced)
    }

    /** Spreads the count over cache lines, as in a table that is large or has had rival writers. */
    fun giveTally(): LongArray {
        spreadCount.invoke(table)
        return field(Count::class.java, "tally").get(table) as LongArray
    }

    /** Inflates the count, to stand for more keys than a test can afford. The first word of a line is its arrivals. */
    fun inflateCount(keys: Long) = giveTally().let { it[it.size - 16] += keys }

    /** Checks every invariant of a table at rest. */
    fun validate() {
        validateStructure()
        check(deadSegmentsHeldBy(table) == 0) { "the table pins a replaced segment" }
    }

    /** Checks the slots, count, tree and hints, which needs no walk of the heap. */
    fun validateStructure() {
        val placed = placed()
        val hashes = 1L shl placed.maxOf { table.depthOf(it.second) }
        var keys = 0L
        for ((prefix, leaf) in placed) {
            for (hash in prefix until hashes step (1L shl table.depthOf(leaf))) {
                check(table.currentLeaf(hash) === leaf) { "the tree leads hash $hash away from leaf $prefix" }
                val hint = slots.hint(hash)
                check(if (isHinted) hint === leaf else slots.isUnused(hint)) { "the hint for hash $hash is stale" }
            }
            keys += slots.validate(prefix, leaf)
        }
        check(leaves.toSet().size == leaves.size) { "a leaf is in the tree twice" }
        check(table.count() == keys) { "the table counts ${table.count()}, but the slots hold $keys keys" }
        check(table.hasNoKeys() == (keys == 0L)) { "isEmpty disagrees with $keys keys" }
    }

    fun isFrozen(leaf: Any) = slots.isFrozen(leaf)

    companion object {
        private fun field(owner: Class<*>, name: String) = owner.getDeclaredField(name).apply { isAccessible = true }

        private val hintsOf = Tree::class.java.getDeclaredMethod("hints").apply { isAccessible = true }
        private val spreadCount = Count::class.java.getDeclaredMethod("spreadCount").apply { isAccessible = true }

        private val tableField = object : ClassValue<java.lang.reflect.Field>() {
            override fun computeValue(type: Class<*>) =
                type.declaredFields.single { Tree::class.java.isAssignableFrom(it.type) }.apply { isAccessible = true }
        }

        /** How many replaced segments this object keeps from the collector. */
        fun deadSegmentsHeldBy(root: Any): Int = reachableFrom(root).count {
            LeafSlots.isReplaced(it) || (root !is EntryTable<*> && it is LongArray && isReplaced(it))
        }

        private fun isReplaced(words: LongArray) = words.size > Segment.FIRST_SLOT &&
            words.getOrNull(Segment.lastSlot(words)) == Slot.freeze(Slot.EMPTY) && !Segment.isUnused(words)

        /** What a set of this sizing would allocate at first. */
        fun plan(sizing: Sizing): Plan {
            val depth = sizing.rootDepth()
            val capacity = sizing.capacityFor(0, depth)
            return Plan(segments = 1L shl depth, slotsEach = capacity, keysEach = sizing.most(capacity))
        }
    }

    data class Plan(val segments: Long, val slotsEach: Int, val keysEach: Int)
}
