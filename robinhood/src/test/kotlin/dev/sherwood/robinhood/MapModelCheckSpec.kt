package dev.sherwood.robinhood

import dev.sherwood.robinhood.model.INVOCATIONS
import dev.sherwood.robinhood.model.ModelChecker
import dev.sherwood.robinhood.model.Schedule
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

/** CI and the long profile run every race on every map, which takes minutes. Otherwise each map takes another third. */
private fun List<Schedule>.share(number: Int) =
    if (effort > 1 || java.lang.Boolean.getBoolean("sherwood.everyRace")) this else slice(number until size step 3)

/** Lincheck's model checking of the maps, for linearizability and obstruction-freedom. */
class MapModelCheckSpec :
    FunSpec({
        val kinds = listOf(
            LongLongMaps() to multiKeySchedules,
            LongMaps() to shelfSchedules,
            ObjectMaps() to shelfSchedules,
        )
        for ((number, kind) in kinds.withIndex()) {
            val (maps, ownSchedules) = kind
            val name = maps.javaClass.simpleName

            test("$name: the checker switches threads inside the table") {
                shouldThrow<AssertionError> { ModelChecker.verify(maps, listOf(tornReads), INVOCATIONS) }
                    .message shouldContain "Invalid execution results"
            }

            test("$name: operations that race with shifts and rebuilds are linearizable") {
                val schedules = valueSchedules + ownSchedules + List(3 * effort, ::randomMapSchedule)
                ModelChecker.verify(maps, schedules.share(number), INVOCATIONS / 2 * effort)
            }

            test("$name: operations that meet an unfinished commit are linearizable") {
                ModelChecker.verify(
                    maps,
                    valueMarkSchedules.share(number % 2),
                    INVOCATIONS / 2 * effort,
                    insideKCas = true,
                )
            }
        }

        test("a value is never paired with a key's word that has left and returned") {
            ModelChecker.verify(LongLongMaps(), returnSchedules.share(0), 2 * INVOCATIONS * effort)
        }
    })
