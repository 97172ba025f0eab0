package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS

/**
 * Makes the sets that the suites test. Each set must keep its `Table` in a field of its own. The factory must be a
 * class with a constructor of no arguments, so that a child JVM can make one too.
 */
interface SetFactory {
    /** Whether the model checker should demand that a stopped thread holds up nobody. */
    val isLockFree: Boolean

    fun create(): ConcurrentLongSet

    fun create(expectedSize: Long): ConcurrentLongSet

    fun create(expectedSize: Long, maxLoad: Double): ConcurrentLongSet

    /** A set on a table of this sizing and hash seed. */
    fun create(sizing: Sizing, seed: Long): ConcurrentLongSet
}

private const val SEED = 0x5EED_2018_0D15L

/** The set that a public constructor would make, but with a fixed hash seed. */
fun SetFactory.seeded(sizing: Sizing = unsized, seed: Long = SEED) = create(sizing, seed)

/** A set whose segments grow, split and shrink every few keys. */
fun SetFactory.tiny(seed: Long = SEED) = create(sizing(maxLoad = 0.75, smallest = 4, largest = 32), seed)

/** A sizing that reserves nothing, with segments between these numbers of home slots. It needs [laidOutAs]. */
fun sizing(maxLoad: Double, smallest: Int, largest: Int, rootDepth: Int = 0) =
    Sizing(KEYS, maxLoad, rootDepth, 0, smallest, largest)

private val unsized = with(Sizing.of(KEYS, 0)) { sizing(maxLoad, smallest, largest) }

/** The same sizing for any kind of table, with more and smaller roots if its words need that. */
fun Sizing.laidOutAs(layout: Layout): Sizing {
    val deeper = maxOf(0, layout.impliedBits - rootDepth)
    return Sizing(layout, maxLoad, rootDepth + deeper, -(-rootCapacity shr deeper), smallest, largest)
}
