package dev.sherwood.benchmarks.soak

import dev.sherwood.robinhood.ExpiringLongSet
import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.ExpiringUuidSet
import dev.sherwood.robinhood.RobinHoodStringLongMap
import dev.sherwood.robinhood.RobinHoodStringSet
import dev.sherwood.robinhood.RobinHoodUuidSet
import java.time.Duration
import java.time.Instant
import java.time.InstantSource
import java.util.concurrent.atomic.AtomicLong

private val window = Duration.ofSeconds(1)

/** The sets of UUIDs and of keys that expire. A key is a UUID's high half, and its low half is the complement. */
internal fun eventSets(): List<Soaked> {
    val seconds = AtomicLong()
    val clock = InstantSource { Instant.ofEpochSecond(seconds.get()) }
    val uuids = RobinHoodUuidSet()
    val longs = ExpiringLongSet(window, clock)
    val timed = ExpiringUuidSet(window, clock)
    return listOf(
        Soaked(
            "RobinHoodUuidSet",
            { key, _ -> uuids.add(key, key.inv()) },
            { uuids.remove(it, it.inv()) },
            { uuids.contains(it, it.inv()) },
            { action ->
                uuids.forEach { high, low -> action(high).also { check(low == high.inv()) { "$high is torn" } } }
            },
            uuids::size,
        ),
        Soaked(
            "ExpiringLongSet",
            { key, salt -> if (salt % 2 == 0) longs.add(key) else longs.renew(key) },
            longs::remove,
            longs::contains,
            { action -> longs.forEach { key, _ -> action(key) } },
            { longs.apply { purge() }.size() },
        ) { seconds.incrementAndGet() },
        Soaked(
            "ExpiringUuidSet",
            { key, salt -> if (salt % 2 == 0) timed.add(key, key.inv()) else timed.renew(key, key.inv()) },
            { timed.remove(it, it.inv()) },
            { timed.contains(it, it.inv()) },
            { action -> timed.forEach { high, _, _ -> action(high) } },
            { timed.apply { purge() }.size() },
        ) { seconds.incrementAndGet() },
    )
}

/** A key's number and padding. One in a thousand is long enough for a page of its own. */
private fun textOf(key: Long) = "$key ".padEnd(if (key % 1000 == 0L) 2000 else key.mod(50), 'é')

private fun keyIn(bytes: ByteArray, from: Int, to: Int) = String(bytes, from, to - from).let { text ->
    text.substringBefore(' ').toLong().also { check(text == textOf(it)) { "$it is torn" } }
}

internal fun stringCollections(): List<Soaked> {
    val seconds = AtomicLong()
    val set = RobinHoodStringSet()
    val map = RobinHoodStringLongMap()
    val timed = ExpiringStringSet(window) { Instant.ofEpochSecond(seconds.get()) }
    return listOf(
        Soaked(
            "RobinHoodStringSet",
            { key, _ -> set.add(textOf(key)) },
            { set.remove(textOf(it)) },
            { set.contains(textOf(it)) },
            { action -> set.forEach { bytes, from, to -> action(keyIn(bytes, from, to)) } },
            set::size,
        ),
        Soaked(
            "RobinHoodStringLongMap",
            { key, salt -> map.put(textOf(key), valueOf(key, salt)) },
            { map.remove(textOf(it)) },
            { key -> map.find(textOf(key)).let { it.isPresent && verify(key, it.asLong) } },
            { action ->
                map.forEach { bytes, from, to, value -> action(keyIn(bytes, from, to).also { verify(it, value) }) }
            },
            map::size,
        ),
        Soaked(
            "ExpiringStringSet",
            { key, salt -> if (salt % 2 == 0) timed.add(textOf(key)) else timed.renew(textOf(key)) },
            { timed.remove(textOf(it)) },
            { timed.contains(textOf(it)) },
            { action -> timed.forEach { bytes, from, to, _ -> action(keyIn(bytes, from, to)) } },
            { timed.apply { purge() }.size() },
        ) { seconds.incrementAndGet() },
    )
}
