package dev.sherwood.benchmarks.soak

import dev.sherwood.elided.ElidedLongSet
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.RobinHoodLongLongMap
import dev.sherwood.robinhood.RobinHoodLongMap
import dev.sherwood.robinhood.RobinHoodLongSet
import dev.sherwood.robinhood.RobinHoodMap

/** A collection as a soak drives it. A map throws if it shows a key with a value that was put for another. */
internal class Soaked(
    val name: String,
    /** Puts the key, which in a map replaces its value, and returns whether it was absent. */
    val add: (key: Long, salt: Int) -> Boolean,
    val remove: (Long) -> Boolean,
    val contains: (Long) -> Boolean,
    val scan: (action: (Long) -> Unit) -> Unit,
    val size: () -> Long,
    /** Moves the clock on by a whole window, if keys expire. */
    val expireAll: (() -> Unit)? = null,
)

/** A key's values differ in their top bits, and so in the flag of a table of pairs. */
internal fun valueOf(key: Long, salt: Int) = key xor (salt.toLong() shl 60)

/** Returns whether there is a value. */
internal fun verify(key: Long, value: Long?): Boolean {
    check(value == null || (value xor key) shl 4 == 0L) { "key $key has another's value, $value" }
    return value != null
}

/** Every sixteen keys in a row have one hash code, so that buckets are made, ordered and emptied. */
private data class Id(val key: Long) : Comparable<Id> {
    override fun hashCode() = (key ushr 4).hashCode()

    override fun equals(other: Any?) = other is Id && other.key == key

    override fun compareTo(other: Id) = key.compareTo(other.key)
}

private fun ConcurrentLongSet.soaked() =
    Soaked(javaClass.simpleName, { key, _ -> add(key) }, ::remove, ::contains, { forEach(it) }, ::size)

internal fun everyCollection(): List<Soaked> {
    val pairs = RobinHoodLongLongMap()
    val longs = RobinHoodLongMap<Long>()
    val objects = RobinHoodMap<Long, Long>()
    val ids = RobinHoodMap.newKeySet<Id>()
    return listOf(
        RobinHoodLongSet().soaked(),
        ElidedLongSet().soaked(),
        Soaked(
            "RobinHoodLongLongMap",
            { key, salt -> pairs.put(key, valueOf(key, salt)) },
            pairs::remove,
            { key -> pairs.find(key).let { it.isPresent && verify(key, it.asLong) } },
            { action -> pairs.forEach { key, value -> if (verify(key, value)) action(key) } },
            pairs::size,
        ),
        Soaked(
            "RobinHoodLongMap",
            { key, salt -> !verify(key, longs.put(key, valueOf(key, salt))) },
            { verify(it, longs.remove(it)) },
            { verify(it, longs[it]) },
            { action -> longs.forEach { key, value -> if (verify(key, value)) action(key) } },
            longs::size,
        ),
        Soaked(
            "RobinHoodMap",
            { key, salt -> !verify(key, objects.put(key, valueOf(key, salt))) },
            { verify(it, objects.remove(it)) },
            { verify(it, objects[it]) },
            { action -> for ((key, value) in objects) if (verify(key, value)) action(key) },
            objects::mappingCount,
        ),
        Soaked(
            "RobinHoodMap.newKeySet",
            { key, _ -> ids.add(Id(key)) },
            { ids.remove(Id(it)) },
            { Id(it) in ids },
            { action -> for (id in ids) action(id.key) },
            { ids.size.toLong() },
        ),
    ) + eventSets() + stringCollections()
}
