package dev.sherwood.coroutines

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.RobinHoodLongSet

// `key in set` needs nothing here: Kotlin treats the set's own `contains` as the operator.

/** Returns a new [RobinHoodLongSet] that holds the [keys]. */
public fun concurrentLongSetOf(vararg keys: Long): RobinHoodLongSet = RobinHoodLongSet().apply { addAll(keys) }

/** Adds a key. */
public operator fun ConcurrentLongSet.plusAssign(key: Long) {
    add(key)
}

/** Adds the keys without suspending. For a large array, prefer [ingest]. */
public operator fun ConcurrentLongSet.plusAssign(keys: LongArray) {
    addAll(keys)
}

/** Removes a key. */
public operator fun ConcurrentLongSet.minusAssign(key: Long) {
    remove(key)
}

/** Removes the keys without suspending. For a large array, prefer [removeEach]. */
public operator fun ConcurrentLongSet.minusAssign(keys: LongArray) {
    removeAll(keys)
}

/** Lets `for (key in set)` scan the set without boxing, with the guarantees of [ConcurrentLongSet.longIterator]. */
public operator fun ConcurrentLongSet.iterator(): LongIterator {
    val keys = longIterator()
    return object : LongIterator() {
        override fun hasNext() = keys.hasNext()

        override fun nextLong() = keys.nextLong()
    }
}

/** Returns the keys as a sequence, which starts a new scan each time that it is used. It boxes them. */
public fun ConcurrentLongSet.asSequence(): Sequence<Long> = Sequence { iterator() }

/**
 * Returns a new set of the keys that are in either set. Like [intersect] and [subtract], it is atomic only key by key.
 */
public infix fun ConcurrentLongSet.union(other: ConcurrentLongSet): ConcurrentLongSet = copy().also { it.addAll(other) }

/**
 * Returns a new set of the keys that are in both sets. It starts as the [ConcurrentLongSet.copy] of the smaller set, so
 * its class can depend on which set is smaller.
 */
public infix fun ConcurrentLongSet.intersect(other: ConcurrentLongSet): ConcurrentLongSet =
    if (other.size() < size()) other.copy().also { it.retainAll(this) } else copy().also { it.retainAll(other) }

/** Returns a new set of the keys that are in this set and not in the [other]. */
public infix fun ConcurrentLongSet.subtract(other: ConcurrentLongSet): ConcurrentLongSet =
    copy().also { it.removeAll(other) }
