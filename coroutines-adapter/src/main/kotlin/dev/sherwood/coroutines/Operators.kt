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
