package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.suite.FirstWriteSuite
import dev.sherwood.robinhood.suite.HazardSuite
import dev.sherwood.robinhood.suite.OperationsSuite
import dev.sherwood.robinhood.suite.PropertySuite
import dev.sherwood.robinhood.suite.ScanSuite
import dev.sherwood.robinhood.suite.StressSuite
import dev.sherwood.robinhood.suite.TRIAL_KEYS
import dev.sherwood.robinhood.suite.Trial
import dev.sherwood.robinhood.suite.Trials
import dev.sherwood.robinhood.suite.alone
import java.time.Duration
import java.util.UUID

class UuidSetOperationsSpec : OperationsSuite(UuidSets())

class UuidSetScanSpec : ScanSuite(UuidSets())

class UuidSetHazardSpec : HazardSuite(UuidSets())

class UuidSetPropertySpec : PropertySuite(UuidSets())

class UuidSetStressSpec : StressSuite(UuidSets())

class ExpiringLongSetHazardSpec : HazardSuite(ExpiringLongSets())

class ExpiringLongSetPropertySpec : PropertySuite(ExpiringLongSets())

class ExpiringLongSetStressSpec : StressSuite(ExpiringLongSets())

class ExpiringUuidSetHazardSpec : HazardSuite(ExpiringUuidSets())

class ExpiringUuidSetPropertySpec : PropertySuite(ExpiringUuidSets())

class ExpiringUuidSetStressSpec : StressSuite(ExpiringUuidSets())

class ExpiringLongSetExpirySpec : ExpirySuite(ExpiringLongSets())

class ExpiringUuidSetExpirySpec : ExpirySuite(ExpiringUuidSets())

class ExpiringLongSetEventTimeSpec : EventTimeSuite(ExpiringLongSets())

class ExpiringUuidSetEventTimeSpec : EventTimeSuite(ExpiringUuidSets())

class WideWrites : Trials {
    private val uuids = List(TRIAL_KEYS) { UUID(it.toLong(), -1L - it) }
    private val pairs = uuids.map { listOf(it).toPairs() }
    private val day = Duration.ofDays(1)

    private fun ofUuids(present: Boolean, write: RobinHoodUuidSet.(Int) -> Any?) = {
        val set = RobinHoodUuidSet().apply { if (present) uuids.forEach(::add) }
        Trial({ set.write(it) }, { set.contains(uuids[it]) != present }) { Anatomy(UuidsAsSet(set)).validate() }
    }

    private fun ofLongs(present: Boolean, write: ExpiringLongSet.(Int) -> Any?) = {
        val set = ExpiringLongSet(day).apply { if (present) repeat(TRIAL_KEYS) { add(it.toLong()) } }
        Trial({ set.write(it) }, { set.contains(it.toLong()) != present })
    }

    private fun ofTimedUuids(present: Boolean, write: ExpiringUuidSet.(Int) -> Any?) = {
        val set = ExpiringUuidSet(day).apply { if (present) uuids.forEach(::add) }
        Trial({ set.write(it) }, { set.contains(uuids[it]) != present })
    }

    override val trials = mapOf(
        "add of a UUID" to ofUuids(false) { add(uuids[it]) },
        "addAll of UUIDs" to ofUuids(false) { addAll(pairs[it]) },
        "remove of a UUID" to ofUuids(true) { remove(uuids[it]) },
        "addAll of longs that expire" to ofLongs(false) { addAll(alone[it]) },
        "remove of a long that expires" to ofLongs(true) { remove(it.toLong()) },
        "renew of a UUID" to ofTimedUuids(false) { renew(uuids[it]) },
        "remove of a UUID that expires" to ofTimedUuids(true) { remove(uuids[it]) },
    )
}

class WideFirstWriteSpec : FirstWriteSuite(WideWrites())
