package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.suite.FirstWriteSuite
import dev.sherwood.robinhood.suite.HazardSuite
import dev.sherwood.robinhood.suite.MapSuite
import dev.sherwood.robinhood.suite.OperationsSuite
import dev.sherwood.robinhood.suite.PropertySuite
import dev.sherwood.robinhood.suite.ScanSuite
import dev.sherwood.robinhood.suite.StressSuite
import dev.sherwood.robinhood.suite.TRIAL_KEYS
import dev.sherwood.robinhood.suite.Trial
import dev.sherwood.robinhood.suite.Trials
import java.time.Duration
import java.util.function.LongBinaryOperator

class StringSetOperationsSpec : OperationsSuite(StringSets())

class StringSetScanSpec : ScanSuite(StringSets())

class StringSetHazardSpec : HazardSuite(StringSets())

class StringSetPropertySpec : PropertySuite(StringSets())

class StringSetStressSpec : StressSuite(StringSets())

class StringLongMapValuesSpec : MapSuite(StringLongMaps())

class StringLongMapScanSpec : ScanSuite(StringLongMaps())

class StringLongMapHazardSpec : HazardSuite(StringLongMaps())

class StringLongMapStressSpec : StressSuite(StringLongMaps())

class ExpiringStringSetHazardSpec : HazardSuite(ExpiringStringSets())

class ExpiringStringSetPropertySpec : PropertySuite(ExpiringStringSets())

class ExpiringStringSetStressSpec : StressSuite(ExpiringStringSets())

class ExpiringStringSetExpirySpec : ExpirySuite(ExpiringStringSets())

class ExpiringStringSetEventTimeSpec : EventTimeSuite(ExpiringStringSets())

class StringWrites : Trials {
    private val keys = List(TRIAL_KEYS) { "é$it".padEnd(it * it / 4, '.') }
    private val arrays = keys.map { arrayOf(it) }
    private val sum = LongBinaryOperator(Math::addExact)

    private fun ofSet(present: Boolean, write: RobinHoodStringSet.(Int) -> Any?) = {
        val set = RobinHoodStringSet().apply { if (present) keys.forEach(::add) }
        Trial({ set.write(it) }, { set.contains(keys[it]) != present }) { Anatomy(StringsAsSet(set)).validate() }
    }

    private fun ofMap(present: Boolean, write: RobinHoodStringLongMap.(Int) -> Any?) = {
        val map = RobinHoodStringLongMap().apply { if (present) keys.forEach { put(it, 1) } }
        Trial({ map.write(it) }, { map.containsKey(keys[it]) != present })
    }

    private fun ofTimed(present: Boolean, write: ExpiringStringSet.(Int) -> Any?) = {
        val set = ExpiringStringSet(Duration.ofDays(1), TestClock()).apply { if (present) keys.forEach(::add) }
        Trial({ set.write(it) }, { set.contains(keys[it]) != present })
    }

    override val trials = mapOf(
        "remove of a string" to ofSet(true) { remove(keys[it]) },
        "addAll of strings" to ofSet(false) { addAll(arrays[it]) },
        "merge of a string" to ofMap(false) { merge(keys[it], 1, sum) },
        "getAndRemove of a string" to ofMap(true) { getAndRemove(keys[it]) },
        "addAt of a string" to ofTimed(false) { addAt(keys[it], 0) },
    )
}

class StringFirstWriteSpec : FirstWriteSuite(StringWrites())
