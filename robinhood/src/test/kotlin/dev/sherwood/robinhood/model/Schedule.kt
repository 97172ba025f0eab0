package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.seeded
import java.util.concurrent.atomic.AtomicInteger

/** One call in a schedule. It names a method of [Subject]. */
data class Call(val method: String, val arguments: List<Int>, val keys: List<Int>) {
    constructor(method: String, vararg keys: Int) : this(method, keys.toList(), keys.toList())
}

fun add(key: Int) = Call("add", key)

fun remove(key: Int) = Call("remove", key)

fun contains(key: Int) = Call("contains", key)

const val NO_FAULTS = "no faults"

val scan = Call("scan")

val count = Call("count")

val clear = Call("clear")

private val adds = setOf("add", "addBoth", "put", "putAtOnce", "merge", "addAt")

/** What must happen to the first root segment when a schedule's threads run one after another. */
enum class Effect { NONE, CREATED, COMPACTED, GROWN, SHRUNK, SPLIT }

/**
 * Threads to interleave on a prepared set.
 *
 * A key is named by its place: the hundreds choose a root segment, the tens are its home in eighths of the segment,
 * and the units order the keys of one home. A split parts odd names from even. A thousand more names a key's twin.
 *
 * @property start the keys at the start; if it is in brackets it is also the slots, with a dot for an empty one
 * @property hinted whether a table that starts with keys has hints of its own, which a tiny one would lack
 * @property prepare further steps before the start, which must leave the same keys
 */
class Schedule(
    val name: String,
    val sizing: Sizing,
    val start: String,
    vararg val threads: List<Call>,
    val effect: Effect? = null,
    val hinted: Boolean = true,
    val prepare: Stage.() -> Unit = {},
) {
    val slots = start.trim('[', ']').split(' ').filter { it.isNotEmpty() }.map { it.toIntOrNull() }
    val initial = slots.filterNotNull()
    val calls = threads.flatMap { it }
    val names = (initial + calls.flatMap { it.keys }).distinct().sorted()
    private val removed = calls.filter { it.method.startsWith("remove") }.flatMap { it.keys }
    val staying = if (clear in calls) emptyList() else initial - removed.toSet()
    val possible = initial + calls.filter { it.method in adds }.flatMap { it.keys }
}

const val TWIN = 1000

private val hashCodes = HashMap<Pair<Int, Int>, Long>()

/** A set at the start of a schedule. The model checker does not look inside this class. */
class Stage(sets: SetFactory, val schedule: Schedule) {
    val set: ConcurrentLongSet = sets.seeded(schedule.sizing)
    val anatomy = Anatomy(set)

    init {
        schedule.initial.forEach { set.add(key(it)) }
        if (schedule.hinted && schedule.initial.isNotEmpty()) anatomy.giveHints()
        schedule.prepare(this)
    }

    /** What a cache of the map would load. */
    val row = AtomicInteger(1)

    private val original = anatomy.leafOf(key(0))

    fun key(name: Int): Long {
        if (name >= TWIN) return anatomy.twinOf(key(name % TWIN), name / TWIN)
        val fraction = name / 10 % 10 / 8.0 + (name % 10 + 1) * 1e-4
        val lowBits = name / 100 + (name % 100 shl anatomy.rootDepth)
        return if (anatomy.placesKeys) anatomy.keyAt(fraction, lowBits) else searched(name, fraction, lowBits)
    }

    /** Finds a hash code that lands in the right place. Every stage has one seed, so it is sought only once. */
    private fun searched(name: Int, fraction: Double, lowBits: Int) = hashCodes.getOrPut(name to lowBits) {
        (0L..Int.MAX_VALUE).first {
            val hash = anatomy.hashOf(it)
            hash.toInt() xor lowBits and 31 == 0 && (hash.inv() ushr 32) / 4294967296.0 - fraction in 0.0..9e-5
        }
    }

    fun describeEach(read: (name: Int) -> Int) = schedule.names.map(read).toString()

    fun nameOf(key: Long) = schedule.possible.find { key(it) == key }

    fun mayHave(name: Int, label: Int) = label == FIRST || put(name, label) in schedule.calls

    /** What is wrong with the keys that a scan saw, which is nothing if they are as the contract allows. */
    fun faultsOfScan(seen: LongArray): String {
        val names = seen.map(::nameOf)
        val valid = null !in names && names.distinct() == names && names.containsAll(schedule.staying)
        return if (valid) NO_FAULTS else "saw $names"
    }

    fun faultsOfCount(size: Long, isEmpty: Boolean): String {
        val valid = size >= schedule.staying.size && (!isEmpty || schedule.staying.isEmpty())
        return if (valid) NO_FAULTS else "size $size, isEmpty $isEmpty"
    }

    /** The keys at the end, if the table is valid. */
    fun audit(): String {
        anatomy.validateStructure()
        check(anatomy.leafOf(key(0)) === original || anatomy.isFrozen(original)) { "a replaced segment is writable" }
        val found = schedule.names.filter { set.contains(key(it)) }
        return "$found of ${set.size()}"
    }

    /** Checks that the schedule is still aimed at what it says, since a change of sizing could quietly disarm it. */
    fun rehearse(run: (Call) -> Unit) {
        if (anatomy.isRobinHood && schedule.start.startsWith("[")) {
            val drawn = schedule.slots.map { it?.let(::key)?.let(anatomy::wordOf) }
            check(anatomy.wordsAround(key(0)).dropLastWhile { it == null } == drawn) {
                "${schedule.name}: the slots are not as drawn"
            }
        }
        schedule.calls.forEach(run)
        val after = anatomy.leafOf(key(0))
        val effect = when {
            after === original -> Effect.NONE
            after !== anatomy.leafOf(key(1)) -> Effect.SPLIT
            schedule.initial.isEmpty() -> Effect.CREATED
            anatomy.slots.size(after) < anatomy.slots.size(original) -> Effect.SHRUNK
            anatomy.slots.size(after) == anatomy.slots.size(original) -> Effect.COMPACTED
            else -> Effect.GROWN
        }
        check(schedule.effect == null || schedule.effect == effect) { "${schedule.name}: the effect is $effect" }
    }
}
