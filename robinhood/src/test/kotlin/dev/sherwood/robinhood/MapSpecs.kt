package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.EntryTable
import dev.sherwood.robinhood.suite.HazardSuite
import dev.sherwood.robinhood.suite.LongFace
import dev.sherwood.robinhood.suite.LongLongFace
import dev.sherwood.robinhood.suite.MapFactory
import dev.sherwood.robinhood.suite.MapSuite
import dev.sherwood.robinhood.suite.ObjectFace
import dev.sherwood.robinhood.suite.ScanSuite
import dev.sherwood.robinhood.suite.StressSuite

class LongLongMaps : MapFactory(Layout.PAIRS) {
    override fun map(sizing: Sizing, seed: Long) = LongLongFace(RobinHoodLongLongMap(StoredPairs(sizing, seed)))

    override fun map(expectedSize: Long?, maxLoad: Double?) = LongLongFace(
        when {
            expectedSize == null -> RobinHoodLongLongMap()
            maxLoad == null -> RobinHoodLongLongMap(expectedSize)
            else -> RobinHoodLongLongMap(expectedSize, maxLoad)
        },
    )
}

class LongMaps : MapFactory(Layout.LONG_ENTRIES) {
    override fun map(sizing: Sizing, seed: Long) = LongFace(RobinHoodLongMap<Long>(StoredEntries(sizing, seed)))

    override fun map(expectedSize: Long?, maxLoad: Double?) = LongFace(
        when {
            expectedSize == null -> RobinHoodLongMap()
            maxLoad == null -> RobinHoodLongMap(expectedSize)
            else -> RobinHoodLongMap(expectedSize, maxLoad)
        },
    )
}

class ObjectMaps : MapFactory(Layout.OBJECT_ENTRIES) {
    override fun map(sizing: Sizing, seed: Long) = ObjectFace(RobinHoodMap(EntryTable<Long>(sizing, seed)))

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
