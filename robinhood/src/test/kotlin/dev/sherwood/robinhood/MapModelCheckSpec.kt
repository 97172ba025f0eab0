package dev.sherwood.robinhood

import dev.sherwood.robinhood.model.INVOCATIONS
import dev.sherwood.robinhood.model.ModelChecker
import dev.sherwood.robinhood.model.multiKeySchedules
import dev.sherwood.robinhood.model.randomMapSchedule
import dev.sherwood.robinhood.model.returnSchedules
import dev.sherwood.robinhood.model.shelfSchedules
import dev.sherwood.robinhood.model.tornReads
import dev.sherwood.robinhood.model.valueMarkSchedules
import dev.sherwood.robinhood.model.valueSchedules
import dev.sherwood.robinhood.suite.effort
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldContain

/** Lincheck's model checking of the maps, for linearizability and obstruction-freedom. */
class MapModelCheckSpec :
    FunSpec({
        val kinds = mapOf(
            LongLongMaps() to valueSchedules + multiKeySchedules,
            LongMaps() to valueSchedules + shelfSchedules,
            // It differs from the last only in how it reads and compares a key, so a short run takes a third.
            ObjectMaps() to valueSchedules.filterIndexed { i, _ -> effort > 1 || i % 3 == 0 } + shelfSchedules,
        )
        for ((maps, aimed) in kinds) {
            val name = maps.javaClass.simpleName

            test("$name: the checker switches threads inside the table") {
                shouldThrow<AssertionError> { ModelChecker.verify(maps, listOf(tornReads), INVOCATIONS) }
                    .message shouldContain "Invalid execution results"
            }

            test("$name: operations that race with shifts and rebuilds are linearizable") {
                val schedules = aimed + List(2 * effort, ::randomMapSchedule)
                ModelChecker.verify(maps, schedules, INVOCATIONS / 2 * effort)
            }

            test("$name: operations that meet an unfinished commit are linearizable") {
                ModelChecker.verify(maps, valueMarkSchedules, INVOCATIONS / 2 * effort, insideKCas = true)
            }
        }

        test("a value is never paired with a key's word that has left and returned") {
            ModelChecker.verify(LongLongMaps(), returnSchedules, 3 * INVOCATIONS * effort)
        }
    })
