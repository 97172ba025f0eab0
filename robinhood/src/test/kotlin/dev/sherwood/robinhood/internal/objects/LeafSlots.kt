package dev.sherwood.robinhood.internal.objects

import dev.sherwood.robinhood.internal.Slots

/** The leaves of a map of objects. It is in their package, to see inside them. */
class LeafSlots(private val table: EntryTable<*>) : Slots {
    override val rootDepth = table.room.rootDepth()

    private fun nameOf(key: Long) = if (table is LongTable) key else ObjectTable.nameOf(key).toLong()

    override fun hashOf(key: Long) = table.hash(nameOf(key))

    override fun hint(hash: Long): Any = table.hintedLeaf(hash)

    override fun isUnused(leaf: Any) = (leaf as Leaf).isUnused

    // A slot that was bound after its freezer had passed stays empty.
    override fun isFrozen(leaf: Any) =
        (leaf as Leaf).closing && (0 until leaf.slots()).map(leaf::held).all { it == null || it is Frozen }

    override fun capacity(leaf: Any) = (leaf as Leaf).capacity

    override fun size(leaf: Any) = if (isUnused(leaf)) 0 else capacity(leaf)

    private fun Leaf.distanceOf(slot: Int, name: Long) =
        if (name == 0L) 0 else (slot - home(table.hash(name))).mod(capacity)

    override fun stepsToAdd(leaf: Any, key: Long): Int {
        val slot = (leaf as Leaf).seek(nameOf(key), hashOf(key))
        return if (slot == Leaf.NO_ROOM) leaf.capacity else 1 + leaf.distanceOf(maxOf(slot, slot.inv()), nameOf(key))
    }

    override fun distance(leaf: Any) = (0 until (leaf as Leaf).slots()).filter { leaf.held(it) != null }
        .sumOf { leaf.distanceOf(it, leaf.nameAt(it)).toLong() }

    override fun validate(prefix: Long, leaf: Any): Int {
        check((leaf as Leaf).closing == isUnused(leaf)) { "leaf $prefix is closed, or an unused one is open" }
        check(!isUnused(leaf) || leaf.countBound() + leaf.countHeld() == 0) { "an unused leaf has been written" }
        return (0 until leaf.slots()).sumOf { validateSlot(prefix, leaf, it) }
    }

    private fun validateSlot(prefix: Long, leaf: Leaf, slot: Int): Int {
        fun at() = "slot $slot of leaf $prefix"
        val held = leaf.held(slot)
        val name = leaf.nameAt(slot)
        if (name != 0L || held != null) {
            val hash = table.hash(name)
            check(leaf.seek(name, hash) == slot) { "${at()} is a duplicate, or cannot be reached from its home" }
            check(hash and (1L shl leaf.depth.toInt()) - 1 == prefix) { "${at()} belongs to another leaf" }
        }
        check(held !is Frozen) { "${at()} is frozen" }
        val isBare = held != null && held !is Box && held !is Bucket
        check(leaf is LongLeaf || (leaf.bareKey(slot) != null) == isBare) { "${at()} keeps a dead key, or lacks one" }
        check(held !is Bucket || held.size() > 1) { "${at()} has a bucket that it does not need" }
        return if (held is Bucket) held.size() else listOfNotNull(held).size
    }

    /** Binds a key's slot, as an add would that then stopped for good. It returns false if the leaf is full. */
    fun bindOnly(key: Long): Boolean {
        val leaf = table.currentLeaf(hashOf(key)) as Leaf
        return !Census.isFull(table.room, leaf) && Census.bind(leaf, leaf.seek(nameOf(key), hashOf(key)), nameOf(key))
    }

    /** Freezes a key's leaf, as a rebuild would that then stopped for good. */
    fun freezeOnly(key: Long) {
        val leaf = (table.currentLeaf(hashOf(key)) as Leaf).apply { closing = true }
        val token = Frozen(leaf.slots())
        (0 until leaf.slots()).filter { leaf.boundAmong(it, it + 1) != 0L }.forEach { leaf.freeze(it, token) }
    }

    companion object {
        fun isReplaced(candidate: Any) = candidate is Leaf && candidate.closing && !candidate.isUnused
    }
}
