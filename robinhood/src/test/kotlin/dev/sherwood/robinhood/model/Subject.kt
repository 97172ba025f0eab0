package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.RobinHoodLongLongMap
import dev.sherwood.robinhood.RobinHoodLongMap
import dev.sherwood.robinhood.RobinHoodMap
import dev.sherwood.robinhood.TimedAsSet
import dev.sherwood.robinhood.WINDOW
import dev.sherwood.robinhood.suite.MapAsSet
import dev.sherwood.robinhood.suite.anatomy
import kotlin.math.abs

/** A key's value at the start, or after an `add`, has this label. It is a different `long` for each key. */
const val FIRST = 0

/** The label of a value that is absent. */
private const val NONE = 99

/** The label of another key's value, or of a torn one. */
private const val FOREIGN = -99

private fun outcome(added: Int, isFirstNew: Boolean) = if (isFirstNew) added else -added

/**
 * The set or map as Lincheck calls it. Scans and counts are not linearizable, so they return their faults instead.
 *
 * Values go by small labels. In a table of pairs, -n is stored as n is, and differs from it only in the key's flag.
 */
@Suppress("TooManyFunctions")
class Subject {
    // Lincheck instruments the classes that it finds in a new subject, and would not see those that begin brings.
    var stage = ModelChecker.specimen
        private set
    private val set get() = stage.set
    private val map get() = (set as MapAsSet).map
    private val pairs get() = map.subject as RobinHoodLongLongMap

    private fun value(name: Int, label: Int) = when {
        label == FIRST -> MapAsSet.valueOf(stage.key(name))
        label < 0 -> Long.MIN_VALUE - label
        else -> label.toLong()
    }

    private fun label(name: Int, value: Long?) = when (value) {
        null, NONE.toLong() -> NONE
        MapAsSet.valueOf(stage.key(name)) -> FIRST
        in 1..NONE -> value.toInt()
        in Long.MIN_VALUE..Long.MIN_VALUE + NONE -> (Long.MIN_VALUE - value).toInt()
        else -> FOREIGN
    }

    fun begin(schedule: String) {
        stage = ModelChecker.freshStage(schedule)
    }

    fun add(name: Int) = set.add(stage.key(name))

    fun remove(name: Int) = set.remove(stage.key(name))

    fun contains(name: Int) = set.contains(stage.key(name))

    fun scan(): String {
        var seen = LongArray(0)
        val keys = set.longIterator()
        while (keys.hasNext()) seen += keys.nextLong()
        return stage.faultsOfScan(seen)
    }

    fun count() = stage.faultsOfCount(set.size(), set.isEmpty)

    fun countPresent(name: Int) = set.countPresent(longArrayOf(stage.key(name))) == 1

    fun addBoth(name: Int, passenger: Int): Int {
        val results = BooleanArray(2)
        return outcome(set.addAll(longArrayOf(stage.key(name), stage.key(passenger)), results), results[0])
    }

    fun incrementBoth(name: Int, passenger: Int) =
        pairs.incrementAll(longArrayOf(stage.key(name), stage.key(passenger)))

    fun clear() = set.clear()

    fun rebuild(name: Int) = stage.anatomy.rebuildAround(stage.key(name))

    fun renew(name: Int) = (set as TimedAsSet).renew(stage.key(name))

    fun addAt(name: Int, time: Int) = (set as TimedAsSet).addAt(stage.key(name), time.toLong())

    fun purge() = (set as TimedAsSet).purge()

    fun tick() {
        (set as TimedAsSet).clock.millis += WINDOW / 2
    }

    /** Two separate lookups, which are not atomic. */
    fun containsEither(one: Int, other: Int) = contains(one) || contains(other)

    fun audit() = stage.audit()

    fun get(name: Int) = label(name, map.get(stage.key(name)))

    fun put(name: Int, label: Int) = label(name, map.put(stage.key(name), value(name, label)))

    fun swap(name: Int, from: Int, to: Int) = map.compareAndSet(stage.key(name), value(name, from), value(name, to))

    /** No thread switches inside this. That leaves so few interleavings that those of four turns are reached. */
    private fun <T> atOnce(call: () -> T) = call()

    fun putAtOnce(name: Int, label: Int) = atOnce { put(name, label) }

    fun removeAtOnce(name: Int) = atOnce { remove(name) }

    fun swapAllAtOnce(name: Int, from: Int, to: Int) = atOnce {
        val keys = longArrayOf(stage.key(name))
        pairs.compareAndSetAll(keys, longArrayOf(value(name, from)), longArrayOf(value(name, to)))
    }

    fun removeValue(name: Int) = label(name, map.remove(stage.key(name)))

    fun removeIfAt(name: Int, label: Int) = map.remove(stage.key(name), value(name, label))

    fun merge(name: Int) = label(name, map.merge(stage.key(name), 1) { old, _ -> value(name, label(name, old) + 1) })

    fun swapBoth(one: Int, oneTo: Int, other: Int, otherTo: Int) = pairs.compareAndSetAll(
        longArrayOf(stage.key(one), stage.key(other)),
        longArrayOf(value(one, FIRST), value(other, FIRST)),
        longArrayOf(value(one, oneTo), value(other, otherTo)),
    )

    fun snapshot(one: Int, other: Int): Int {
        val values = pairs.snapshot(longArrayOf(stage.key(one), stage.key(other)), NONE.toLong())
        return TWIN * label(one, values[0]) + label(other, values[1])
    }

    /** Two separate reads, which are no snapshot. */
    fun getBoth(one: Int, other: Int) = TWIN * get(one) + get(other)

    fun load(name: Int) {
        val key = stage.key(name)
        @Suppress("UNCHECKED_CAST")
        when (val cache = map.subject) {
            is RobinHoodLongMap<*> -> (cache as RobinHoodLongMap<Long>).getOrCreate(key) { stage.row.toLong() }
            else -> (cache as RobinHoodMap<Long, Long>).getOrCreate(key) { stage.row.toLong() }
        }
    }

    /** Changes the row and drops it from the cache, and returns whether the cache then has the old one. */
    fun invalidate(name: Int, clears: Int): Boolean {
        val old = stage.row.getAndIncrement()
        if (clears == 0) remove(name) else clear()
        return get(name) == old
    }

    fun scanEntries() = faultsOf(map.entries())

    fun forEachEntry() = faultsOf(buildList { map.forEach { key, value -> add(key to value) } }.iterator())

    private fun faultsOf(entries: Iterator<Pair<Long, Long>>): String {
        var seen = LongArray(0)
        for ((key, value) in entries) {
            val name = stage.nameOf(key) ?: return "saw a stranger"
            if (!stage.mayHave(name, label(name, value))) return "saw $name=${label(name, value)}"
            seen += key
        }
        return stage.faultsOfScan(seen)
    }

    fun values() = stage.describeEach(::get)
}

/** What a [Subject] must seem to be. */
@Suppress("TooManyFunctions")
class Specification {
    private val labels = sortedMapOf<Int, Int>()
    private var row = 1
    private var names = emptyList<Int>()

    private val deadlines = HashMap<Int, Int>()

    /** The keys at the start are half way through their window, as in every schedule that moves the clock. */
    private var now = 0

    fun begin(schedule: String) {
        ModelChecker.named(schedule).initial.forEach(::add)
        now = WINDOW / 2
        names = ModelChecker.named(schedule).names
    }

    fun add(name: Int) = (labels.putIfAbsent(name, FIRST) == null).also { if (it) deadlines[name] = now + WINDOW }

    fun renew(name: Int) = add(name).also { deadlines[name] = now + WINDOW }

    fun addAt(name: Int, time: Int): Boolean {
        val began = deadlines[name]?.takeIf { name in labels }?.minus(WINDOW)
        if (began != null && abs(time - began) < WINDOW) return false
        deadlines[name] = maxOf(time, began ?: time) + WINDOW
        if (deadlines.getValue(name) > now) labels.putIfAbsent(name, FIRST)
        return true
    }

    fun purge() = Unit

    @Suppress("UnusedParameter")
    fun rebuild(name: Int) = Unit

    fun tick() {
        now += WINDOW / 2
        labels.keys.removeAll { deadlines.getValue(it) <= now }
    }

    fun remove(name: Int) = labels.remove(name) != null

    fun contains(name: Int) = name in labels

    fun scan() = NO_FAULTS

    fun count() = NO_FAULTS

    fun countPresent(name: Int) = contains(name)

    fun addBoth(name: Int, passenger: Int) = listOf(name, passenger).map(::add).let { added ->
        outcome(added.count { it }, added[0])
    }

    fun incrementBoth(name: Int, passenger: Int) = listOf(name, passenger).count { merge(it) == 1 }

    fun clear() = labels.clear()

    fun containsEither(one: Int, other: Int) = contains(one) || contains(other)

    fun audit() = "${labels.keys} of ${labels.size}"

    fun get(name: Int) = labels[name] ?: NONE

    fun put(name: Int, label: Int) = labels.put(name, label) ?: NONE

    fun swap(name: Int, from: Int, to: Int) = labels.replace(name, from, to)

    fun putAtOnce(name: Int, label: Int) = put(name, label)

    fun removeAtOnce(name: Int) = remove(name)

    fun swapAllAtOnce(name: Int, from: Int, to: Int) = swap(name, from, to)

    fun removeValue(name: Int) = labels.remove(name) ?: NONE

    fun removeIfAt(name: Int, label: Int) = labels.remove(name, label)

    fun merge(name: Int) = checkNotNull(labels.merge(name, 1) { old, _ -> old + 1 })

    fun swapBoth(one: Int, oneTo: Int, other: Int, otherTo: Int) =
        get(one) == FIRST && get(other) == FIRST && swap(one, FIRST, oneTo) && swap(other, FIRST, otherTo)

    fun snapshot(one: Int, other: Int) = TWIN * get(one) + get(other)

    fun getBoth(one: Int, other: Int) = snapshot(one, other)

    fun load(name: Int) {
        labels.putIfAbsent(name, row)
    }

    fun invalidate(name: Int, clears: Int): Boolean {
        if (clears == 0) remove(name) else clear()
        return get(name) == row++
    }

    fun scanEntries() = NO_FAULTS

    fun forEachEntry() = NO_FAULTS

    fun values() = names.map(::get).toString()
}
