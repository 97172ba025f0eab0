package dev.sherwood.benchmarks.contenders

import dev.sherwood.benchmarks.rivals.FixedTable
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.segment.Slot
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS
import dev.sherwood.robinhood.internal.table.Table
import java.util.IntSummaryStatistics

/** High enough that no segment grows at a load of 80%. */
private const val HELD_LOAD = 0.95

internal class FixedKeySet(override val subject: FixedTable) : KeySet {
    override fun add(key: Long) = subject.add(key)

    override fun remove(key: Long) = subject.remove(key)

    override fun contains(key: Long) = subject.contains(key)

    override fun size() = probeLengths().count

    override fun meanProbeLength() = probeLengths().average

    private fun probeLengths() = IntSummaryStatistics().also(subject::forEachProbeLength)
}

/** One of our sets, made through its public constructor with as near to [slots] home slots as fit below that. */
internal fun heldAt(slots: Int, create: (expectedSize: Long, maxLoad: Double) -> ConcurrentLongSet): KeySet {
    val sizes = slots.toLong() downTo 0 step maxOf(1L, slots / 8192L)
    return SherwoodKeySet(create(sizes.first { Sizing.of(KEYS, it, HELD_LOAD).reserved() <= slots }, HELD_LOAD))
}

/** Reads the slots of one of our sets, which has no API for that. */
internal fun ConcurrentLongSet.meanProbeLength(): Double {
    val table = javaClass.getDeclaredField("table").apply { isAccessible = true }.get(this) as Table
    return stream().map { key ->
        val hash = table.hash(key)
        val segment = table.current(hash)
        val home = KEYS.home(segment, Slot.word(hash))
        var index = home
        while (segment[index] != Slot.word(hash)) index++
        index - home + 1L
    }.average().orElse(0.0)
}
