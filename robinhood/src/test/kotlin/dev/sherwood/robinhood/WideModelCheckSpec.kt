package dev.sherwood.robinhood

import dev.sherwood.robinhood.model.INVOCATIONS
import dev.sherwood.robinhood.model.ModelChecker
import dev.sherwood.robinhood.model.eventSchedules
import dev.sherwood.robinhood.model.expirySchedules
import dev.sherwood.robinhood.model.tieSchedules
import dev.sherwood.robinhood.model.tornLookups
import dev.sherwood.robinhood.suite.isThorough
import dev.sherwood.robinhood.suite.sample
import dev.sherwood.robinhood.suite.scaled
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldContain

/** Lincheck's model checking of ties and of expiry, for linearizability and obstruction-freedom. */
class WideModelCheckSpec :
    FunSpec({
        test("UUIDs with one first word are linearizable") {
            ModelChecker.verify(UuidSets(), tieSchedules.sample(oneIn = 3), scaled(INVOCATIONS / 2))
        }

        test("expiry is linearizable against adds, renewals and rebuilds") {
            ModelChecker.verify(
                ExpiringUuidSets(),
                expirySchedules.sample(oneIn = 5) + eventSchedules.take(1),
                scaled(INVOCATIONS / 2),
            )
        }

        // Each run takes Lincheck seconds to start.
        if (isThorough) {
            test("so are events, with long keys") {
                val schedules = eventSchedules + expirySchedules.take(1)
                ModelChecker.verify(ExpiringLongSets(), schedules, scaled(INVOCATIONS / 2))
            }

            test("the checker switches threads inside the table") {
                shouldThrow<AssertionError> {
                    ModelChecker.verify(ExpiringUuidSets(), listOf(tornLookups), INVOCATIONS)
                }
                    .message shouldContain "Invalid execution results"
            }
        }
    })
