package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.Sizing
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.seeded

/** One call in a schedule. It names a method of [Subject]. */
data class Call(val method: String, val key: Int? = null)

fun add(key: Int) = Call("add", key)

fun remove(key: Int) = Call("remove", key)

fun contains(key: Int) = Call("contains", key)

const val NO_FAULTS = "no faults"

val scan = Call("scan")

val count = Call("count")

/** What must happen to the first root segment when a schedule's threads run one after another. */
enum class Effect { NONE, CREATED, GROWN, SHRUNK, SPLIT }

/**
 * Threads to interleave on a prepared set.
 *
 * A key is named by its place: the hundreds choose a root segment, the tens are its home in eighths of the segment,
 * and the units order the keys of one home. A split parts odd names from even.
 *
 * @property start the keys at the start; if it is in brackets it is also the slots, with a dot for an empty one
 * @property prepare further steps before the start, which must leave the same keys
 */
class Schedule(
    val name: String,
    val sizing: Sizing,
    val start: String,
    vararg val threads: List<Call>,
    val effect: Effect? = null,
    val prepare: Stage.() -> Unit = {},
) {
    val slots = start.trim('[', ']').split(' ').filter { it.isNotEmpty() }.map { it.toIntOrNull() }
    val initial = slots.filterNotNull()
    val calls = threads.flatMap { it }
    val names = (initial + calls.mapNotNull { it.key }).distinct().sorted()
    val staying = initial.filter { remove(it) !in calls }
    val possible = names.filter { it in initial || add(it) in calls }
}

/** A set at the start of a schedule. The model checker does not look inside this class. */
class Stage(sets: SetFactory, private val schedule: Schedule) {
    val set: ConcurrentLongSet = sets.seeded(schedule.sizing)
    val anatomy = Anatomy(set)

    init {
        schedule.initial.forEach { set.add(key(it)) }
        schedule.prepare(this)
    }

    private val original = anatomy.segmentOf(key(0))

    fun key(name: Int) = anatomy.keyAt(name / 10 % 10 / 8.0 + (name % 10 + 1) * 1e-4, name / 100 + (name % 100 shl 3))

    /** What is wrong with the keys that a scan saw, which is nothing if they are as the contract allows. */
    fun faultsOfScan(seen: LongArray): String {
        val names = seen.map { key -> schedule.possible.find { key(it) == key } }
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
        check(anatomy.segmentOf(key(0)) === original || Anatomy.isFrozen(original)) { "a replaced segment is writable" }
        val found = schedule.names.filter { set.contains(key(it)) }
        return "$found of ${set.size()}"
    }

    /** Checks that the schedule is still aimed at what it says, since a change of sizing could quietly disarm it. */
    fun rehearse() {
        val slots = anatomy.slotsAround(key(0)).dropLastWhile { it == null }
        val drawn = schedule.slots.map { it?.let(::key) }
        check(!schedule.start.startsWith("[") || slots == drawn) { "${schedule.name}: the slots are not as drawn" }
        for ((method, name) in schedule.calls) {
            if (method == "add") set.add(key(checkNotNull(name)))
            if (method == "remove") set.remove(key(checkNotNull(name)))
        }
        val after = anatomy.segmentOf(key(0))
        val effect = when {
            after === original -> Effect.NONE
            after !== anatomy.segmentOf(key(1)) -> Effect.SPLIT
            after.size < original.size -> Effect.SHRUNK
            schedule.initial.isEmpty() -> Effect.CREATED
            else -> Effect.GROWN
        }
        check(schedule.effect == null || schedule.effect == effect) { "${schedule.name}: the effect is $effect" }
    }
}
