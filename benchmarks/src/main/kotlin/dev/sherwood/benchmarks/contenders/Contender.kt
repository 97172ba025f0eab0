package dev.sherwood.benchmarks.contenders

import dev.sherwood.benchmarks.rivals.ChainedTable
import dev.sherwood.benchmarks.rivals.HopscotchTable
import dev.sherwood.benchmarks.rivals.PaperTable
import dev.sherwood.benchmarks.rivals.ProbingTable
import dev.sherwood.elided.ElidedLongSet
import dev.sherwood.elided.ElisionOptions
import dev.sherwood.robinhood.RobinHoodLongSet
import it.unimi.dsi.fastutil.longs.LongOpenHashSet
import org.apache.bookkeeper.util.collections.ConcurrentLongHashSet
import org.jctools.maps.NonBlockingHashMapLong
import java.util.concurrent.ConcurrentHashMap

/** The sets of `long` keys. Those that are [usual] enter every row; the others, the rows that name them. */
public enum class Contender(
    override val label: String,
    override val role: Role,
    /** Makes a table with so many slots, for a contender that is held at the size of the key space. */
    private val withSlots: ((Int) -> KeySet)? = null,
) : Entrant {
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
    },

    JDK("ConcurrentHashMap.newKeySet", Role.JDK) {
        override fun fast(expectedSize: Int) = BoxedKeySet(ConcurrentHashMap.newKeySet(expectedSize))

        override fun lean() = BoxedKeySet(ConcurrentHashMap.newKeySet())
    },

    JCTOOLS("JCTools NonBlockingHashMapLong", Role.PEER) {
        // Its size argument counts slots and it resizes when half are taken, so presizing takes two for a key.
        // With opt_for_space off it grows in larger steps, which means fewer copies and shorter probes.
        override fun fast(expectedSize: Int) = JcToolsKeySet(NonBlockingHashMapLong(2 * expectedSize, false))

        override fun steady(held: Int, space: Int) = fast(jcToolsRoom(held, space))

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
    },

    FASTUTIL("fastutil LongOpenHashSet", Role.CONTROL) {
        // The load that our sets are presized to. Its default of 0.75 is slower.
        override fun fast(expectedSize: Int) = FastutilKeySet(LongOpenHashSet(expectedSize, 0.5f))

        override fun lean() = FastutilKeySet(LongOpenHashSet())
    },

    ROBINHOOD_HELD("RobinHoodLongSet, held", Role.OURS, { heldAt(it, ::RobinHoodLongSet) }),
    ELIDED_HELD("ElidedLongSet, held", Role.OURS, { heldAt(it, ::ElidedLongSet) }),
    PAPER("the paper's K-CAS Robin Hood", Role.CONTROL, { FixedKeySet(PaperTable(it)) }),
    HOPSCOTCH("Hopscotch", Role.CONTROL, { FixedKeySet(HopscotchTable(it)) }),
    PROBING("lock-free linear probing", Role.CONTROL, { FixedKeySet(ProbingTable(it)) }),
    CHAINING("Michael's chaining", Role.CONTROL, { FixedKeySet(ChainedTable(it)) }),
    ;

    /** A set at its best settings for speed, presized for [expectedSize] keys, or to grow from empty if that is 0. */
    internal open fun fast(expectedSize: Int): KeySet =
        checkNotNull(withSlots)(4 * maxOf(expectedSize, 1 shl 14).takeHighestOneBit())

    /** A set for a workload that keeps so many keys of a space in it. */
    internal open fun steady(held: Int, space: Int): KeySet = withSlots?.invoke(space) ?: fast(held)

    /** An empty set at its library's defaults, which spend less memory. Bytes are measured on these. */
    internal open fun lean(): KeySet = fast(0)

    internal val isThreadSafe: Boolean get() = this != FASTUTIL

    /** Why this set cannot hold keys that go down to [lowestKey], or null if it can. */
    internal fun objectionTo(lowestKey: Long): String? = "it cannot hold negative keys".takeIf {
        lowestKey < 0 && this in setOf(BOOKKEEPER, PAPER, HOPSCOTCH, PROBING, CHAINING)
    }

    internal companion object {
        val usual = entries.filter { it.role != Role.CONTROL && it.withSlots == null }
        val peers = entries.filter { it.role.isPeer }
        val held = listOf(ROBINHOOD_HELD, ELIDED_HELD)
    }
}

/** JCTools keeps removed keys until it rebuilds its table, which stalls it, so it gets room for those too. */
internal fun jcToolsRoom(held: Int, space: Int): Int = held + space / 8

// BookKeeper's concurrency level: its number of sections, each under a lock of its own. Its default is 16. More make
// it rarer that a reader meets a writer or a descheduled lock holder, and make each rehash smaller; too many push
// the locks out of the cache. The property is there to check the choice on another machine.
internal val BOOKKEEPER_SECTIONS: Int = Integer.getInteger("sherwood.bookkeeper.sections", 1024)
