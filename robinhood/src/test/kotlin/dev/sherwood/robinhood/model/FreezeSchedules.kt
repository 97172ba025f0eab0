package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.TimedAsSet
import dev.sherwood.robinhood.WINDOW
import dev.sherwood.robinhood.suite.MapAsSet
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.effort
import dev.sherwood.robinhood.suite.isThorough

private val keyFreezes = listOf(
    grow("a remove meets a freeze", listOf(add(61)), remove(1), contains(2)),
    grow("an add meets a freeze", listOf(add(61)), remove(41), add(62), add(3)),
)

private val valueFreeze = grow("a write of a value meets a freeze", listOf(add(61)), put(2, -5), get(2))

private val deadlineFreeze = Schedule(
    "a renewal meets a freeze",
    growing,
    "1 2 41",
    listOf(add(61)),
    listOf(Call("renew", 2), Call("tick")),
) { (set as TimedAsSet).clock.millis += WINDOW / 2 }

/** So few steps that a brief search tries the write at each step of the rebuild, which then repeats it. */
private fun brief(write: Call) =
    Schedule("one ${write.method} meets a freeze", growing, "2", listOf(Call("rebuild", 2), write), listOf(write))

/** Checks that no write is lost to a freeze. The plain build checks the kind of write that is most the table's own. */
fun verifyFreezes(sets: SetFactory) {
    val (write, schedules) = when (sets.create()) {
        is MapAsSet -> put(2, -5) to keyFreezes + valueFreeze
        is TimedAsSet -> Call("addAt", listOf(2, 2 * WINDOW), listOf(2)) to listOf(deadlineFreeze)
        else -> remove(2) to keyFreezes
    }
    val more = if (isThorough) schedules else emptyList()
    ModelChecker.verify(sets, listOf(brief(write)) + more, effort * INVOCATIONS / 4)
}
