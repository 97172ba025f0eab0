package dev.sherwood.robinhood

import dev.sherwood.robinhood.model.INVOCATIONS
import dev.sherwood.robinhood.model.ModelChecker
import dev.sherwood.robinhood.model.expirySchedules
import dev.sherwood.robinhood.model.pageMarkSchedule
import dev.sherwood.robinhood.model.pageSchedules
import dev.sherwood.robinhood.model.tieSchedules
import dev.sherwood.robinhood.model.tieValueSchedules
import dev.sherwood.robinhood.suite.isThorough
import dev.sherwood.robinhood.suite.sample
import dev.sherwood.robinhood.suite.scaled
import io.kotest.core.spec.style.FunSpec

/** Lincheck's model checking of the ties and pages of strings, for linearizability and obstruction-freedom. */
class StringModelCheckSpec :
    FunSpec({
        test("strings with one order are linearizable, and so are the adds that open pages") {
            ModelChecker.verify(StringSets(), (tieSchedules + pageSchedules).sample(oneIn = 9), scaled(INVOCATIONS / 2))
        }

        // Each run takes Lincheck seconds to start.
        if (isThorough) {
            test("a page is put in its place with its first key") {
                ModelChecker.verify(StringSets(), listOf(pageMarkSchedule), scaled(INVOCATIONS / 2), insideKCas = true)
            }

            test("a tie is never given another's value") {
                ModelChecker.verify(StringLongMaps(), tieValueSchedules, scaled(INVOCATIONS / 3))
            }

            test("a tie is never given another's deadline") {
                val schedules = expirySchedules.filter { "tie" in it.name }
                ModelChecker.verify(ExpiringStringSets(), schedules, scaled(INVOCATIONS / 2))
            }
        }
    })
