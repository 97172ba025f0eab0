package dev.sherwood.robinhood.internal

import dev.sherwood.robinhood.TestClock
import dev.sherwood.robinhood.internal.segment.Segment
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.Call
import dev.sherwood.robinhood.internal.table.TimedTable
import dev.sherwood.robinhood.internal.table.TimedTable.TIMED_KEYS
import dev.sherwood.robinhood.internal.table.Window
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.time.Duration

/**
 * This race needs two threads to stall, which is deeper than the model checks search. So its steps are made by hand.
 */
class StalledRenewalSpec :
    FunSpec({
        test("a renewal does not land on a key that has left, and come back with the same deadline") {
            val table = TimedTable(Sizing.of(TIMED_KEYS, 0), 1, Window(Duration.ofMillis(10)), TestClock())
            val hash = table.hash(7)
            fun call(call: Call) = table.call(TIMED_KEYS, call, hash, 0, 0) shouldBe true

            /** Reads what a renewal reads, and returns its K-CAS. */
            fun stalled(): () -> Any {
                val segment = table.current(hash)
                val word = TIMED_KEYS.word(hash)
                val (index, stamp) = segment.indexOf(word) to segment[Segment.STAMP]
                val restart = TimedTable::class.java.declaredMethods.single { it.name == "restart" }
                restart.isAccessible = true
                return { restart.invoke(table, segment, index, hash, word, 0L, 10L, 15L, stamp) }
            }
            call(Call.PUT_IF_ABSENT)
            val renewal = stalled()
            call(Call.REMOVE)
            call(Call.PUT_IF_ABSENT)
            renewal() shouldBe false
            stalled()() shouldBe true
        }
    })
