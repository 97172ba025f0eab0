package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS
import dev.sherwood.robinhood.suite.AlgebraSuite
import dev.sherwood.robinhood.suite.HazardSuite
import dev.sherwood.robinhood.suite.LoadSuite
import dev.sherwood.robinhood.suite.MemorySuite
import dev.sherwood.robinhood.suite.OperationsSuite
import dev.sherwood.robinhood.suite.PropertySuite
import dev.sherwood.robinhood.suite.ScanSuite
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.StressSuite
import dev.sherwood.robinhood.suite.guavaSuite
import dev.sherwood.robinhood.suite.laidOutAs
import org.junit.runner.RunWith
import org.junit.runners.AllTests

class RobinHoodSets : SetFactory {
    override val isLockFree = true

    override fun create() = RobinHoodLongSet()

    override fun create(expectedSize: Long) = RobinHoodLongSet(expectedSize)

    override fun create(expectedSize: Long, maxLoad: Double) = RobinHoodLongSet(expectedSize, maxLoad)

    override fun create(sizing: Sizing, seed: Long) = RobinHoodLongSet(StoredKeys(sizing.laidOutAs(KEYS), seed))
}

class RobinHoodOperationsSpec : OperationsSuite(RobinHoodSets())

class RobinHoodLoadSpec : LoadSuite(RobinHoodSets())

class RobinHoodAlgebraSpec : AlgebraSuite(RobinHoodSets())

class RobinHoodScanSpec : ScanSuite(RobinHoodSets())

class RobinHoodMemorySpec : MemorySuite(RobinHoodSets())

class RobinHoodHazardSpec : HazardSuite(RobinHoodSets())

class RobinHoodPropertySpec : PropertySuite(RobinHoodSets())

class RobinHoodStressSpec : StressSuite(RobinHoodSets())

@RunWith(AllTests::class)
object RobinHoodGuavaTest {
    @JvmStatic
    fun suite() = guavaSuite(RobinHoodSets())
}
