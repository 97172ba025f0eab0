package dev.sherwood.coroutines

import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.RobinHoodStringSet

// `key in set` needs nothing here.

/** Returns a new [RobinHoodStringSet] that holds the [keys]. */
public fun concurrentStringSetOf(vararg keys: String): RobinHoodStringSet = RobinHoodStringSet().apply { addAll(keys) }

/** Lets `for (key in set)` scan the set. It throws at a key that is not UTF-8. */
public operator fun RobinHoodStringSet.iterator(): MutableIterator<String> = asSet().iterator()

/** Returns the keys as a sequence, which takes a new [iterator] each time that it is used. */
public fun RobinHoodStringSet.asSequence(): Sequence<String> = Sequence { iterator() }

/** Adds a key. */
public operator fun RobinHoodStringSet.plusAssign(key: String) {
    add(key)
}

/** Adds a key. */
public operator fun RobinHoodStringSet.plusAssign(key: ByteArray) {
    add(key)
}

/** Adds the keys without suspending. */
public operator fun RobinHoodStringSet.plusAssign(keys: Array<out String>) {
    addAll(keys)
}

/** Removes a key. */
public operator fun RobinHoodStringSet.minusAssign(key: String) {
    remove(key)
}

/** Removes a key. */
public operator fun RobinHoodStringSet.minusAssign(key: ByteArray) {
    remove(key)
}

/** Removes the keys without suspending. */
public operator fun RobinHoodStringSet.minusAssign(keys: Array<out String>) {
    removeAll(keys)
}

/** Adds a key. */
public operator fun ExpiringStringSet.plusAssign(key: String) {
    add(key)
}

/** Adds a key. */
public operator fun ExpiringStringSet.plusAssign(key: ByteArray) {
    add(key)
}

/** Adds the keys without suspending. */
public operator fun ExpiringStringSet.plusAssign(keys: Array<out String>) {
    addAll(keys)
}

/** Removes a key. */
public operator fun ExpiringStringSet.minusAssign(key: String) {
    remove(key)
}

/** Removes a key. */
public operator fun ExpiringStringSet.minusAssign(key: ByteArray) {
    remove(key)
}

/** Removes the keys without suspending. */
public operator fun ExpiringStringSet.minusAssign(keys: Array<out String>) {
    removeAll(keys)
}
