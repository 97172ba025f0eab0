package dev.sherwood.benchmarks.contenders

import com.github.benmanes.caffeine.cache.Caffeine
import dev.sherwood.robinhood.ExpiringLongSet
import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.ExpiringUuidSet
import dev.sherwood.robinhood.RobinHoodUuidSet
import dev.sherwood.robinhood.internal.table.UuidTable.UUIDS
import java.time.Duration
import java.time.InstantSource
import java.util.UUID
import java.util.concurrent.ConcurrentHashMap
import java.util.function.LongPredicate

/** The sets of UUIDs. */
public enum class UuidContender(override val label: String, override val role: Role) : Entrant {
    ROBINHOOD("RobinHoodUuidSet", Role.OURS),
    JDK("ConcurrentHashMap.newKeySet", Role.JDK),
    ;

    /** A set with room for so many keys. */
    internal fun create(held: Int): UuidKeys = if (this ==
        ROBINHOOD
    ) {
        OurUuids(RobinHoodUuidSet(held.toLong()))
    } else {
        BoxedUuids(ConcurrentHashMap.newKeySet(held))
    }
}

/** The low half of the UUID that stands for a `long` key, which is its high half. */
private fun lowOf(key: Long) = (key xor (key ushr 29)) * -0x61c8864680b583ebL

internal interface UuidKeys : KeySet {
    /** Adds a range of keys that are given by their halves, and returns how many were absent. */
    fun addPairs(pairs: LongArray, from: Int, to: Int): Int
}

private class OurUuids(override val subject: RobinHoodUuidSet) : UuidKeys {
    override fun add(key: Long) = subject.add(key, lowOf(key))

    override fun remove(key: Long) = subject.remove(key, lowOf(key))

    override fun contains(key: Long) = subject.contains(key, lowOf(key))

    override fun size() = subject.size()

    override fun addPairs(pairs: LongArray, from: Int, to: Int) = subject.addAll(pairs, from, to)
}

private class BoxedUuids(override val subject: MutableSet<UUID>) : UuidKeys {
    override fun add(key: Long) = subject.add(UUID(key, lowOf(key)))

    override fun remove(key: Long) = subject.remove(UUID(key, lowOf(key)))

    override fun contains(key: Long) = subject.contains(UUID(key, lowOf(key)))

    override fun size() = subject.size.toLong()

    override fun addPairs(pairs: LongArray, from: Int, to: Int) =
        (from until to).count { subject.add(UUID(pairs[2 * it], pairs[2 * it + 1])) }
}

/** Keys that expire. [add] returns whether a key was absent, and [settle] ends any work that has been put off. */
internal class Recent(val subject: Any, val settle: () -> Unit, val add: LongPredicate)

/** The kinds of id that an event may have. A string has 36 characters. */
internal enum class Ids { LONGS, UUIDS, STRINGS }

/** What remembers the keys of a window of time. */
public enum class WindowContender(override val label: String, override val role: Role) : Entrant {
    EXPIRING("Sherwood", Role.OURS),
    CAFFEINE("Caffeine", Role.PEER),
    CAFFEINE_INLINE("Caffeine, with no executor", Role.PEER),
    ;

    internal fun create(ids: Ids, window: Duration, held: Int, clock: InstantSource): Recent = when {
        this != EXPIRING -> caffeine(ids, window, held, clock)
        ids == Ids.STRINGS -> ExpiringStringSet(window, clock).let { set -> Recent(set, {}) { set.add(idOf(it)) } }
        ids == Ids.UUIDS -> ExpiringUuidSet(window, clock).let { set -> Recent(set, {}) { set.add(it, lowOf(it)) } }
        else -> ExpiringLongSet(window, clock).let { set -> Recent(set, {}) { set.add(it) } }
    }

    private fun caffeine(ids: Ids, window: Duration, held: Int, clock: InstantSource): Recent {
        val builder = Caffeine.newBuilder().expireAfterWrite(window).initialCapacity(held).ticker {
            clock.millis() *
                1_000_000
        }
        if (this == CAFFEINE_INLINE) builder.executor(Runnable::run)
        val cache = builder.build<Any, Unit>()
        val map = cache.asMap()
        return Recent(cache, cache::cleanUp) {
            val key: Any = when (ids) {
                Ids.LONGS -> it
                Ids.UUIDS -> UUID(it, lowOf(it))
                Ids.STRINGS -> idOf(it)
            }
            map.putIfAbsent(key, Unit) == null
        }
    }
}
