package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.TimedAsSet
import dev.sherwood.robinhood.WINDOW
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.suite.anatomy

private fun racing(name: String, start: String, one: Call, vararg rival: Call) =
    Schedule(name, roomy, start, listOf(one), rival.toList())

/** Races among keys with one order. UUIDs that are not twins have the same second word. */
val tieSchedules = listOf(
    racing("two threads add one tie", "2", add(1002), add(1002), remove(2)),
    racing("a tie is replaced by the key that is being added", "2", add(1002), remove(2), add(1002)),
    racing("a tie gets in before the key's place", "2 2002", add(1002), add(1002), remove(2), add(2)),
    racing("a tie moves left past a lookup", "2 1002 2002", contains(2002), remove(2)),
    racing("another key with the same second word moves in", "1002", contains(2), add(1)),
    racing("a tie moves right under a remove", "2 1002", remove(1002), add(1), contains(2)),
    racing("a tie moves left past a scan", "2 1002 2002", scan, remove(2)),
    racing("ties move under a scan", "2 1002", scan, add(1), remove(1)),
    Schedule("an add of a tie meets a freeze", growing, "2 1002 41", listOf(add(61)), listOf(remove(41), add(2002))),
)

private val tick = Call("tick")
private val purge = Call("purge")

private fun renew(key: Int) = Call("renew", key)

/** The keys at the start expire at the first tick, which is half a window. */
private fun timed(name: String, start: String, first: List<Call>, vararg rival: Call, sizing: Sizing = roomy) =
    Schedule(name, sizing, start, first, rival.toList()) { (set as TimedAsSet).clock.millis += WINDOW / 2 }

/** Races with the clock. No call spans two ticks, so it does not show which of its readings an add has used. */
val expirySchedules = listOf(
    timed("a key expires under a renewal", "1", listOf(renew(1)), tick, contains(1), contains(1)),
    timed("two adds race for an expired key", "1 2", listOf(tick, add(1)), add(1), contains(1)),
    timed("an add and a renewal race as a key expires", "1", listOf(renew(1)), tick, add(1)),
    timed("a key expires under a remove", "1 2", listOf(remove(1)), tick, add(1), contains(1)),
    timed("a lookup reads a deadline that is then renewed", "1", listOf(contains(1)), renew(1), tick, contains(2)),
    timed("a purge meets a renewal", "1 2", listOf(renew(1)), tick, purge, contains(1)),
    timed("a purge finds only expired keys, and one is then renewed", "1", listOf(tick, purge), renew(1), contains(1)),
    timed("a purge meets an add of an expired key", "1 2", listOf(tick, purge), add(1), purge),
    timed("a key expires as its segment grows", "1 2 41", listOf(add(61)), renew(1), tick, add(2), sizing = growing),
    timed("a tie takes the slot of a key that is being renewed", "2 1002", listOf(renew(2)), remove(2), tick),
    timed("a neighbour takes the slot of a key that is being renewed", "2 3", listOf(renew(2)), remove(2), tick),
    timed("a renewed key moves right", "2 3", listOf(renew(2)), add(1), tick, contains(3)),
    timed("a younger key moves in under a lookup", "2", listOf(tick, contains(2)), add(1)),
)

private fun addAt(key: Int, time: Int) = Call("addAt", listOf(key, time), listOf(key))

/** Races of events. The set's time starts at 5, when the keys at the start are half way through a window of 10. */
val eventSchedules = listOf(
    timed("two events of one time race for a present key", "1", listOf(addAt(1, 10)), addAt(1, 10)),
    timed("an event races an add for a new key", "2", listOf(addAt(1, 5)), add(1), addAt(1, 15)),
    timed("a key expires under a later event", "1", listOf(addAt(1, 10)), tick, contains(1), addAt(1, 12)),
    timed("a key expires under a repeat", "1", listOf(addAt(1, 9)), tick, contains(1)),
    timed("an event's own window ends while it is added", "2", listOf(addAt(1, 0)), addAt(1, 4), tick, contains(2)),
    timed("an event whose window has ended meets an expired key", "1", listOf(tick, addAt(1, 0)), addAt(1, 20)),
    timed("a later event meets a rebuild", "1 2 41", listOf(add(61)), addAt(1, 10), addAt(1, 11), sizing = growing),
)

/** Races for a segment's pages. A new segment has none. */
val pageSchedules = listOf(
    Schedule("two adds open one page", roomy, "", listOf(add(1)), listOf(add(41), contains(1))),
    Schedule(
        "keys come between the measuring of a segment and its freeze",
        roomy,
        "1",
        listOf(Call("rebuild", 1)),
        listOf(add(21), add(41), add(42), add(61), add(62)),
    ),
)

/** A word can be read before the K-CAS that added it has put its page in place. */
val pageMarkSchedule =
    Schedule("a lookup meets a page that is still marked", roomy, "", listOf(add(1)), listOf(contains(1))) {
        anatomy.rebuildAround(key(1))
    }

/** Races for the values of strings that tie. */
val tieValueSchedules = listOf(
    racing("a tie takes the slot of a key that is being read", "2 1002", get(2), remove(2)),
    racing("a tie takes the slot of a key that is being written", "2 1002", put(2, -5), remove(2), get(1002)),
    racing("a tie is pushed into the slot of a key that is being read", "2 1002", get(1002), add(1)),
)
