package dev.sherwood.coroutines

import dev.sherwood.robinhood.ExpiringLongSet
import dev.sherwood.robinhood.ExpiringUuidSet
import dev.sherwood.robinhood.RobinHoodUuidSet
import java.util.UUID

// `key in set` and `for (key in uuids)` need nothing here: Kotlin treats the sets' own methods as the operators.

/** Returns a new [RobinHoodUuidSet] that holds the [keys]. */
public fun concurrentUuidSetOf(vararg keys: UUID): RobinHoodUuidSet = RobinHoodUuidSet().apply { keys.forEach(::add) }

/** Returns the keys as a sequence, which starts a new scan each time that it is used. */
public fun RobinHoodUuidSet.asSequence(): Sequence<UUID> = Sequence { iterator() }

/** Adds a key. */
public operator fun ExpiringLongSet.plusAssign(key: Long) {
    add(key)
}

/** Adds the keys without suspending. */
public operator fun ExpiringLongSet.plusAssign(keys: LongArray) {
    addAll(keys)
}

/** Removes a key. */
public operator fun ExpiringLongSet.minusAssign(key: Long) {
    remove(key)
}

/** Adds a key. */
public operator fun RobinHoodUuidSet.plusAssign(key: UUID) {
    add(key)
}

/** Adds the keys without suspending. [pairs] has two elements for each key, high half first. */
public operator fun RobinHoodUuidSet.plusAssign(pairs: LongArray) {
    addAll(pairs)
}

/** Removes a key. */
public operator fun RobinHoodUuidSet.minusAssign(key: UUID) {
    remove(key)
}

/** Adds a key. */
public operator fun ExpiringUuidSet.plusAssign(key: UUID) {
    add(key)
}

/** Adds the keys without suspending. [pairs] has two elements for each key, high half first. */
public operator fun ExpiringUuidSet.plusAssign(pairs: LongArray) {
    addAll(pairs)
}

/** Removes a key. */
public operator fun ExpiringUuidSet.minusAssign(key: UUID) {
    remove(key)
}

/** Removes the keys without suspending. [pairs] has two elements for each key, high half first. */
public operator fun RobinHoodUuidSet.minusAssign(pairs: LongArray) {
    removeAll(pairs)
}

/** Removes the keys without suspending. */
public operator fun ExpiringLongSet.minusAssign(keys: LongArray) {
    removeAll(keys)
}

/** Removes the keys without suspending. [pairs] has two elements for each key, high half first. */
public operator fun ExpiringUuidSet.minusAssign(pairs: LongArray) {
    removeAll(pairs)
}
