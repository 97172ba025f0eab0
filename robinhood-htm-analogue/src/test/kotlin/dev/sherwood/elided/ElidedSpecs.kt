package dev.sherwood.elided

import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS
import dev.sherwood.robinhood.suite.AlgebraSuite
import dev.sherwood.robinhood.suite.FirstWriteSuite
import dev.sherwood.robinhood.suite.HazardSuite
import dev.sherwood.robinhood.suite.LoadSuite
import dev.sherwood.robinhood.suite.MemorySuite
import dev.sherwood.robinhood.suite.OperationsSuite
import dev.sherwood.robinhood.suite.PropertySuite
import dev.sherwood.robinhood.suite.ScanSuite
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.SetWrites
import dev.sherwood.robinhood.suite.StressSuite
import dev.sherwood.robinhood.suite.guavaSuite
import dev.sherwood.robinhood.suite.laidOutAs
import org.junit.runner.RunWith
import org.junit.runners.AllTests

class ElidedSets(private val options: ElisionOptions = ElisionOptions.defaults(), private val spins: Boolean = true) :
    SetFactory {
    override val isLockFree = false

    override fun create() = ElidedLongSet()

    override fun create(expectedSize: Long) = ElidedLongSet(expectedSize)

    override fun create(expectedSize: Long, maxLoad: Double) = ElidedLongSet(expectedSize, maxLoad)

    /** Tiny segments get stripes of a few slots. */
    override fun create(sizing: Sizing, seed: Long): ElidedLongSet {
        val layout = if (sizing.largest <= 1024) KEYS.striped(1) else ElidedTable.LAYOUT
        return ElidedLongSet(StoredKeys(sizing.laidOutAs(layout), seed, options, FallbackLock(spins)))
    }
}

fun budget(aborts: Int): ElisionOptions = ElisionOptions.defaults().withAbortBudget(aborts)

class ElidedOperationsSpec : OperationsSuite(ElidedSets())

class ElidedLoadSpec : LoadSuite(ElidedSets())

class ElidedAlgebraSpec : AlgebraSuite(ElidedSets())

class ElidedScanSpec : ScanSuite(ElidedSets())

class ElidedMemorySpec : MemorySuite(ElidedSets())

class ElidedHazardSpec : HazardSuite(ElidedSets())

class ElidedPropertySpec : PropertySuite(ElidedSets())

class AlwaysLockedPropertySpec : PropertySuite(ElidedSets(budget(0)))

class ElidedStressSpec : StressSuite(ElidedSets())

/** Every abort is a fallback, so speculators and the lock's holder meet all the time. */
class EagerFallbackStressSpec : StressSuite(ElidedSets(budget(1)))

@RunWith(AllTests::class)
object ElidedGuavaTest {
    @JvmStatic
    fun suite() = guavaSuite(ElidedSets())
}

class ElidedWrites : SetWrites(ElidedSets())

/** A stack overflow in the middle of a write can leave a stripe claimed, as the manual says. */
class ElidedFirstWriteSpec : FirstWriteSuite(ElidedWrites(), listOf("heap"))
