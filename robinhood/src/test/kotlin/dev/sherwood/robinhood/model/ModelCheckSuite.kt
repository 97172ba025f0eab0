package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.effort
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldContain

/** Enough to try a switch of threads at every step of a schedule, and to go on to pairs of switches. */
const val INVOCATIONS = 600

/** Lincheck's model checking of linearizability, of the scan and count contracts, and of obstruction-freedom. */
abstract class ModelCheckSuite(sets: SetFactory) :
    FunSpec({
        test("the checker switches threads inside the table") {
            shouldThrow<AssertionError> { ModelChecker.verify(sets, listOf(tornSize), INVOCATIONS) }
                .message shouldContain "Invalid execution results"
        }

        test("operations that race with shifts are linearizable") {
            ModelChecker.verify(sets, shiftSchedules, INVOCATIONS * effort)
        }

        test("operations that race with a rebuild are linearizable") {
            ModelChecker.verify(sets, rebuildSchedules, INVOCATIONS * effort)
        }

        test("operations that meet an unfinished commit are linearizable") {
            ModelChecker.verify(sets, markSchedules, INVOCATIONS * effort, insideKCas = true)
        }

        test("random schedules are linearizable") {
            ModelChecker.verify(sets, List(4 * effort, ::randomSchedule), INVOCATIONS)
        }
    })
