package dev.sherwood.benchmarks.contenders

import dev.sherwood.elided.ElidedLongSet
import dev.sherwood.elided.ElisionOptions
import dev.sherwood.robinhood.RobinHoodLongSet
import org.apache.bookkeeper.util.collections.ConcurrentLongHashSet
import org.jctools.maps.NonBlockingHashMapLong
import java.util.concurrent.ConcurrentHashMap

/** The sets of `long` keys. A constant added here enters every benchmark, command and test. */
public enum class Contender(override val label: String, override val role: Role) : Entrant {
    ROBINHOOD("RobinHoodLongSet", Role.OURS) {
        override fun fast(expectedSize: Int) = SherwoodKeySet(RobinHoodLongSet(expectedSize.toLong()))

        override fun lean() = SherwoodKeySet(RobinHoodLongSet())
    },

    ELIDED("ElidedLongSet", Role.OURS) {
        override fun fast(expectedSize: Int) = SherwoodKeySet(ElidedLongSet(expectedSize.toLong()))

        override fun lean() = SherwoodKeySet(ElidedLongSet())
    },

    LOCKED("ElidedLongSet, abort budget 0", Role.CONTROL) {
        override fun fast(expectedSize: Int) =
            SherwoodKeySet(ElidedLongSet(expectedSize.toLong(), ElisionOptions.defaults().withAbortBudget(0)))

        override fun lean() = fast(0)
    },

    JDK("ConcurrentHashMap.newKeySet", Role.JDK) {
        override fun fast(expectedSize: Int) = BoxedKeySet(ConcurrentHashMap.newKeySet(expectedSize))

        override fun lean() = BoxedKeySet(ConcurrentHashMap.newKeySet())
    },

    JCTOOLS("JCTools NonBlockingHashMapLong", Role.PEER) {
        // Its size argument counts slots and it resizes when half are taken, so presizing takes two for a key.
        // With opt_for_space off it grows in larger steps, which means fewer copies and shorter probes.
        override fun fast(expectedSize: Int) = JcToolsKeySet(NonBlockingHashMapLong(2 * expectedSize, false))

        override fun lean() = JcToolsKeySet(NonBlockingHashMapLong(true))
    },

    BOOKKEEPER("BookKeeper ConcurrentLongHashSet", Role.PEER) {
        override fun fast(expectedSize: Int) = BookKeeperKeySet(
            ConcurrentLongHashSet.newBuilder()
                .concurrencyLevel(BOOKKEEPER_SECTIONS)
                .expectedItems(maxOf(expectedSize, 4 * BOOKKEEPER_SECTIONS))
                .build(),
        )

        override fun lean() = BookKeeperKeySet(ConcurrentLongHashSet.newBuilder().build())

        override fun objectionTo(lowestKey: Long) = if (lowestKey < 0) "it cannot hold negative keys" else null
    },
    ;

    /** A set at its best settings for speed, presized for [expectedSize] keys, or to grow from empty if that is 0. */
    internal abstract fun fast(expectedSize: Int): KeySet

    /** An empty set at its library's defaults, which spend less memory. Bytes are measured on these. */
    internal abstract fun lean(): KeySet

    /** Why this set cannot hold keys that go down to [lowestKey], or null if it can. */
    internal open fun objectionTo(lowestKey: Long): String? = null

    internal companion object {
        /** All but the controls, which enter only the rows that name them. */
        val usual = entries.filter { it.role != Role.CONTROL }
    }
}

// BookKeeper's concurrency level: its number of sections, each under a lock of its own. Its default is 16. More make
// it rarer that a reader meets a writer or a descheduled lock holder, and make each rehash smaller; too many push
// the locks out of the cache. The property is there to check the choice on another machine.
private val BOOKKEEPER_SECTIONS: Int = Integer.getInteger("sherwood.bookkeeper.sections", 1024)
