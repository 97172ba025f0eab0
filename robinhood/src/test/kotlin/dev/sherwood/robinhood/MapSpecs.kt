package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.objects.ObjectTable
import dev.sherwood.robinhood.internal.objects.Room
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.PairTable.PAIRS
import dev.sherwood.robinhood.suite.HazardSuite
import dev.sherwood.robinhood.suite.LongFace
import dev.sherwood.robinhood.suite.LongLongFace
import dev.sherwood.robinhood.suite.MapFactory
import dev.sherwood.robinhood.suite.MapSuite
import dev.sherwood.robinhood.suite.ObjectFace
import dev.sherwood.robinhood.suite.ScanSuite
import dev.sherwood.robinhood.suite.StressSuite
import dev.sherwood.robinhood.suite.laidOutAs

/**
 * A map of objects that reserves nothing starts as one leaf. At a low load its leaves are larger, or the few special
 * keys that share all their low hash bits would split theirs down to the deepest level.
 */
private fun Sizing.room(): Room {
    val most = maxOf(largest, (largest / (2 * maxLoad)).toInt().coerceAtMost(1 shl 15))
    return Room(maxLoad, if (rootCapacity == 0) 0 else rootDepth, rootCapacity, smallest, most)
}

class LongLongMaps : MapFactory() {
    override fun map(sizing: Sizing, seed: Long) =
        LongLongFace(RobinHoodLongLongMap(StoredPairs(sizing.laidOutAs(PAIRS), seed)))

    override fun map(expectedSize: Long?, maxLoad: Double?) = LongLongFace(
        when {
            expectedSize == null -> RobinHoodLongLongMap()
            maxLoad == null -> RobinHoodLongLongMap(expectedSize)
            else -> RobinHoodLongLongMap(expectedSize, maxLoad)
        },
    )
}

class LongMaps : MapFactory() {
    override fun map(sizing: Sizing, seed: Long) = LongFace(RobinHoodLongMap<Long>(StoredEntries(sizing.room(), seed)))

    override fun map(expectedSize: Long?, maxLoad: Double?) = LongFace(
        when {
            expectedSize == null -> RobinHoodLongMap()
            maxLoad == null -> RobinHoodLongMap(expectedSize)
            else -> RobinHoodLongMap(expectedSize, maxLoad)
        },
    )
}

class ObjectMaps : MapFactory() {
    override fun map(sizing: Sizing, seed: Long) = ObjectFace(RobinHoodMap(ObjectTable<Long>(sizing.room(), seed)))

    override fun map(expectedSize: Long?, maxLoad: Double?) = ObjectFace(
        when {
            expectedSize == null -> RobinHoodMap()
            maxLoad == null -> RobinHoodMap(expectedSize)
            else -> RobinHoodMap(expectedSize, maxLoad)
        },
    )
}

class LongLongMapValuesSpec : MapSuite(LongLongMaps())

class LongLongMapScanSpec : ScanSuite(LongLongMaps())

class LongLongMapHazardSpec : HazardSuite(LongLongMaps())

class LongLongMapStressSpec : StressSuite(LongLongMaps())

class LongMapValuesSpec : MapSuite(LongMaps())

class LongMapScanSpec : ScanSuite(LongMaps())

class LongMapHazardSpec : HazardSuite(LongMaps())

class LongMapStressSpec : StressSuite(LongMaps())

class ObjectMapValuesSpec : MapSuite(ObjectMaps())

class ObjectMapScanSpec : ScanSuite(ObjectMaps())

class ObjectMapHazardSpec : HazardSuite(ObjectMaps())

class ObjectMapStressSpec : StressSuite(ObjectMaps())
