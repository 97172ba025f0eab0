package dev.sherwood.coroutines

import dev.sherwood.robinhood.RobinHoodLongLongMap
import dev.sherwood.robinhood.RobinHoodLongMap
import java.util.PriorityQueue

// Kotlin treats `RobinHoodLongMap`'s own `get` as the operator. `RobinHoodMap` is a `MutableMap`, and has the standard
// library's operators. Each function here has the atomicity of the one call that it makes for each key.

/** Returns a new map that holds the [entries]. If two entries have the same key, the later entry wins. */
public fun concurrentLongLongMapOf(vararg entries: Pair<Long, Long>): RobinHoodLongLongMap =
    RobinHoodLongLongMap().apply { for ((key, value) in entries) put(key, value) }

/** Returns a key's value, or null if it is absent. It boxes, which `getOrDefault` does not. */
public operator fun RobinHoodLongLongMap.get(key: Long): Long? = find(key).let { if (it.isPresent) it.asLong else null }

/** Sets a key's value. */
public operator fun RobinHoodLongLongMap.set(key: Long, value: Long) {
    put(key, value)
}

/** Returns whether a key is present. */
public operator fun RobinHoodLongLongMap.contains(key: Long): Boolean = containsKey(key)

/** Removes a key. */
public operator fun RobinHoodLongLongMap.minusAssign(key: Long) {
    remove(key)
}

/** Removes the keys without suspending. For a large array, prefer [removeEach]. */
public operator fun RobinHoodLongLongMap.minusAssign(keys: LongArray) {
    removeAll(keys)
}

/** Lets `for ((key, value) in map)` scan the map. It boxes, which [RobinHoodLongLongMap.forEach] does not. */
public operator fun RobinHoodLongLongMap.iterator(): Iterator<Pair<Long, Long>> {
    val cursor = entryCursor()
    return generateSequence { if (cursor.advance()) cursor.key() to cursor.value() else null }.iterator()
}

/** Returns the entries as a sequence, which starts a new scan each time that it is used. It boxes them. */
public fun RobinHoodLongLongMap.asSequence(): Sequence<Pair<Long, Long>> = Sequence { iterator() }

/**
 * Returns the [count] keys with the greatest values, each with its value, from the greatest down. If two keys have the
 * same value, the lower key comes first. It scans the map once, and needs memory only for its result.
 *
 * @throws IllegalArgumentException if [count] is negative
 */
public fun RobinHoodLongLongMap.mostFrequent(count: Int): List<Pair<Long, Long>> {
    require(count >= 0) { "count must not be negative, but is $count" }
    val ranking = compareByDescending<Pair<Long, Long>> { it.second }.thenBy { it.first }
    val best = PriorityQueue(ranking.reversed())
    forEach { key, value ->
        val last = best.peek()
        val isBetter = last != null && (value > last.second || (value == last.second && key < last.first))
        if (isBetter || best.size < count) best += key to value
        if (best.size > count) best.poll()
    }
    return best.sortedWith(ranking)
}

/** Returns a new map that holds the [entries]. If two entries have the same key, the later entry wins. */
public fun <V : Any> concurrentLongMapOf(vararg entries: Pair<Long, V>): RobinHoodLongMap<V> =
    RobinHoodLongMap<V>().apply { for ((key, value) in entries) put(key, value) }

/**
 * Returns a key's value. If the key is absent, it stores the result of [create]. Several threads may each run [create]
 * for the same key, but only one result is stored, and all of them return that result.
 */
public fun <V : Any> RobinHoodLongMap<V>.getOrPut(key: Long, create: () -> V): V =
    get(key) ?: checkNotNull(computeIfAbsent(key) { create() })

/** Sets a key's value. */
public operator fun <V : Any> RobinHoodLongMap<V>.set(key: Long, value: V) {
    put(key, value)
}

/** Returns whether a key is present. */
public operator fun RobinHoodLongMap<*>.contains(key: Long): Boolean = containsKey(key)

/** Removes a key. */
public operator fun RobinHoodLongMap<*>.minusAssign(key: Long) {
    remove(key)
}

/** Removes the keys without suspending. For a large array, prefer [removeEach]. */
public operator fun RobinHoodLongMap<*>.minusAssign(keys: LongArray) {
    removeAll(keys)
}

/** Lets `for ((key, value) in map)` scan the map. It boxes, which [RobinHoodLongMap.forEach] does not. */
public operator fun <V : Any> RobinHoodLongMap<V>.iterator(): Iterator<Pair<Long, V>> =
    asMap().entries.asSequence().map { it.toPair() }.iterator()

/** Returns the entries as a sequence, which starts a new scan each time that it is used. It boxes their keys. */
public fun <V : Any> RobinHoodLongMap<V>.asSequence(): Sequence<Pair<Long, V>> = Sequence { iterator() }
