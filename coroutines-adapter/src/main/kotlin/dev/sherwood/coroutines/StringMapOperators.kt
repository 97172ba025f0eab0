package dev.sherwood.coroutines

import dev.sherwood.robinhood.RobinHoodStringLongMap

/** Returns a new map that holds the [entries]. If two entries have the same key, the later entry wins. */
public fun concurrentStringLongMapOf(vararg entries: Pair<String, Long>): RobinHoodStringLongMap =
    RobinHoodStringLongMap().apply { for ((key, value) in entries) put(key, value) }

/** Returns a key's value, or null if it is absent. It boxes, which `getOrDefault` does not. */
public operator fun RobinHoodStringLongMap.get(key: String): Long? =
    find(key).let { if (it.isPresent) it.asLong else null }

/** Sets a key's value. */
public operator fun RobinHoodStringLongMap.set(key: String, value: Long) {
    put(key, value)
}

/** Returns whether a key is present. */
public operator fun RobinHoodStringLongMap.contains(key: String): Boolean = containsKey(key)

/** Removes a key. */
public operator fun RobinHoodStringLongMap.minusAssign(key: String) {
    remove(key)
}

/** Returns a key's value, or null if it is absent. It boxes, which `getOrDefault` does not. */
public operator fun RobinHoodStringLongMap.get(key: ByteArray): Long? =
    find(key).let { if (it.isPresent) it.asLong else null }

/** Sets a key's value. */
public operator fun RobinHoodStringLongMap.set(key: ByteArray, value: Long) {
    put(key, value)
}

/** Returns whether a key is present. */
public operator fun RobinHoodStringLongMap.contains(key: ByteArray): Boolean = containsKey(key)

/** Removes a key. */
public operator fun RobinHoodStringLongMap.minusAssign(key: ByteArray) {
    remove(key)
}

/** Lets `for ((key, value) in map)` scan the map. It throws at a key that is not UTF-8. */
public operator fun RobinHoodStringLongMap.iterator(): Iterator<Pair<String, Long>> =
    asMap().entries.asSequence().map { it.toPair() }.iterator()

/** Returns the entries as a sequence, which takes a new [iterator] each time that it is used. */
public fun RobinHoodStringLongMap.asSequence(): Sequence<Pair<String, Long>> = Sequence { iterator() }
