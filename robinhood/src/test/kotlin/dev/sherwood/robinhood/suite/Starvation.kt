package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.RobinHoodMap
import dev.sherwood.robinhood.internal.Anatomy

/** Runs sets out of memory, in a JVM with a small heap. It exits normally only if they survive. */
object Starvation {
    /** Enough that the set has grown, and so tries to shrink as it is drained. */
    private const val FEW = 150L

    private var ballast: Array<Any?>? = null

    /** The argument is the name of a [SetFactory] class. */
    @JvmStatic
    fun main(args: Array<String>) {
        val sets = Class.forName(args.single()).getConstructor().newInstance() as SetFactory
        // A map is called through a face that boxes.
        if (sets !is MapFactory) {
            drainWithNoMemory(sets)
            loadWithRoomForTheTable(sets)
            mergeUntilRefused(sets)
        }
        clearWithNoMemory(sets)
        (sets.seeded() as? MapAsSet)?.let(::clearDuringALoad)
        growUntilRefused(sets.seeded())
    }

    private fun drainWithNoMemory(sets: SetFactory) {
        val (twin, set) = List(2) { sets.seeded().with(LongArray(FEW.toInt()) { it.toLong() }) }
        val slots = Anatomy(set).homeSlots
        removeBelow(twin, FEW)
        check(Anatomy(twin).homeSlots < slots) { "the drain does not try to shrink" }
        val heap = Ballast().apply { fill() }
        val removed = removeBelow(set, FEW)
        heap.freeAll()
        check(removed == FEW) { "removed $removed of $FEW keys" }
        Anatomy(set).validate()
        check(set.isEmpty && set.add(1) && set.contains(1))
    }

    private fun loadWithRoomForTheTable(sets: SetFactory) {
        val keys = randomKeys(300_000)
        val set = sets.seeded()
        // The table, and a few segments that are being replaced.
        ballast = arrayOf(ByteArray(bytesOf(sets.seeded().with(keys)).toInt() + 400_000))
        val heap = Ballast().apply { fill() }
        ballast = null
        val added = set.addAll(keys)
        heap.freeAll()
        check(added == keys.size && set.countPresent(keys) == keys.size) { "loaded $added keys" }
    }

    /** The heap has room for the scratch of a merge, and not for the segment that it would make. */
    private fun mergeUntilRefused(sets: SetFactory) {
        val set = sets.seeded(sizing(maxLoad = 0.05, smallest = 1, largest = 1 shl 14, rootDepth = 7))
        val keys = randomKeys(1000).map { Anatomy(set).keyWithHash(it shl 8) }.toLongArray()
        set.addAll(keys, 0, 750)
        val segment = Anatomy(set).segmentOf(keys[0])
        ballast = arrayOf(ByteArray(60_000))
        val heap = Ballast().apply { fill() }
        ballast = null
        val refused = !fits { set.addAll(keys) }
        heap.freeAll()
        check(refused && !Anatomy(set).isFrozen(segment)) { "a failed merge left its segment frozen, or did not fail" }
    }

    private fun clearWithNoMemory(sets: SetFactory) {
        for (set in listOf(sets.seeded(), sets.create(3000))) {
            set.addAll(randomKeys(5000))
            sets.create().with(randomKeys(1)).clear()
            val heap = Ballast().apply { fill() }
            set.clear()
            heap.freeAll()
            Anatomy(set).validate()
            check(set.isEmpty && set.add(1) && set.contains(1)) { "the cleared set does not work" }
        }
    }

    private fun clearDuringALoad(set: MapAsSet) {
        set.addAll(randomKeys(5000))
        val load = { key: Long ->
            val heap = Ballast().apply { fill() }
            set.clear()
            heap.freeAll()
            key
        }
        when (val face = set.map) {
            is LongFace -> face.subject.getOrCreate(1, load)
            is ObjectFace -> (face.subject as? RobinHoodMap<Long, Long> ?: return).getOrCreate(1, load)
            else -> return
        }
        check(set.isEmpty) { "a clear on a full heap kept a key, or the value that was being made" }
    }

    private fun growUntilRefused(set: ConcurrentLongSet) {
        ballast = arrayOf(ByteArray(4 shl 20))
        var added = 0L
        while (fits { set.add(added) }) added++
        if (set is MapAsSet) ballast = null
        val removed = removeBelow(set, FEW)
        ballast = null
        check(added > 50_000) { "memory ran out after only $added keys" }
        check(removed == FEW) { "removed $removed of $FEW keys" }
        check(!set.contains(added)) { "the key in hand was added" }
        check((FEW until added).all(set::contains)) { "a key was lost" }
        check(set.size() == added - FEW && set.stream().count() == added - FEW) { "the size is wrong" }
        // There is no room to walk a map's boxes.
        if (set is MapAsSet) Anatomy(set).validateStructure() else Anatomy(set).validate()
        check(set.add(added)) { "the set cannot grow again" }
        set.clear()
        check(set.isEmpty)
    }

    private fun removeBelow(set: ConcurrentLongSet, limit: Long): Long {
        var removed = 0L
        for (key in 0 until limit) if (set.remove(key)) removed++
        return removed
    }
}
