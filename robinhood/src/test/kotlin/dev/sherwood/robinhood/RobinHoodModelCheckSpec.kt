package dev.sherwood.robinhood

import dev.sherwood.robinhood.model.INVOCATIONS
import dev.sherwood.robinhood.model.ModelChecker
import dev.sherwood.robinhood.model.clearSchedules
import dev.sherwood.robinhood.model.markSchedules
import dev.sherwood.robinhood.model.mergeSchedules
import dev.sherwood.robinhood.model.randomSchedule
import dev.sherwood.robinhood.model.rebuildSchedules
import dev.sherwood.robinhood.model.shiftSchedules
import dev.sherwood.robinhood.model.tornLookups
import dev.sherwood.robinhood.suite.sample
import dev.sherwood.robinhood.suite.scaled
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldContain

private val sets = RobinHoodSets()

/** Lincheck's model checking of linearizability, of the scan and count contracts, and of obstruction-freedom. */
class RobinHoodModelCheckSpec :
    FunSpec({
        test("the checker switches threads inside the table") {
            shouldThrow<AssertionError> { ModelChecker.verify(sets, listOf(tornLookups), INVOCATIONS) }
                .message shouldContain "Invalid execution results"
        }

        test("operations that race with shifts are linearizable") {
            ModelChecker.verify(sets, shiftSchedules.sample(oneIn = 5), scaled(INVOCATIONS))
        }

        test("operations that meet an unfinished commit are linearizable") {
            ModelChecker.verify(sets, markSchedules.sample(oneIn = 4), scaled(INVOCATIONS), insideKCas = true)
        }

        test("random schedules are linearizable") {
            ModelChecker.verify(sets, List(scaled(4), ::randomSchedule), minOf(INVOCATIONS, scaled(INVOCATIONS)))
        }

        test("merges and clears are linearizable key by key") {
            ModelChecker.verify(sets, (mergeSchedules + clearSchedules).sample(oneIn = 6), scaled(INVOCATIONS / 2))
        }

        test("operations that race with a rebuild are linearizable") {
            ModelChecker.verify(sets, rebuildSchedules.sample(oneIn = 8), scaled(INVOCATIONS))
        }
    })
