package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.suite.sizing

/** Eight home slots, into which two keys make a merge. */
private val merging = sizing(maxLoad = 0.99, smallest = 8, largest = 512, rootDepth = 3)

// A bulk call is atomic only key by key. So no other call names its second key, which only the audit sees.

private fun addBoth(key: Int, passenger: Int) = Call("addBoth", key, passenger)

private fun incrementBoth(key: Int, passenger: Int) = Call("incrementBoth", key, passenger)

private fun replacing(name: String, start: String, one: Call, vararg rival: Call) =
    Schedule(name, merging, start, listOf(one), rival.toList(), effect = Effect.COMPACTED)

/** Races of a merge. A writer that meets its freeze makes a plain rebuild, which may win the race to publish. */
val mergeSchedules = listOf(
    replacing("a merge meets adds", "1 41", addBoth(2, 61), add(2), add(3)),
    replacing("a merge meets removes", "1 41", addBoth(2, 61), remove(1), remove(2)),
    replacing("a merge's key comes and goes", "1 41", addBoth(1, 61), remove(1), add(1)),
    replacing("lookups meet a merge", "1 41", addBoth(2, 61), contains(2), contains(1), contains(2)),
    replacing("a scan meets a merge", "1 41", addBoth(2, 61), scan),
    replacing("a count meets a merge", "1", addBoth(2, 61), remove(2), count),
    replacing("two merges race", "1 41", addBoth(2, 61), addBoth(2, 62)),
    Schedule("two merges are the first in a root", merging, "", listOf(addBoth(1, 61)), listOf(addBoth(1, 62))),
    split("a merge splits a segment that a writer has claimed", "1 2 41", listOf(addBoth(3, 62)), add(22), remove(3)),
)

/** Races of a merge that changes values, in a table of pairs. */
val pairMergeSchedules = listOf(
    replacing("a merge meets puts", "41", incrementBoth(1, 61), put(1, 5), put(1, 7)),
    replacing("reads of values meet a merge", "41", incrementBoth(1, 61), put(1, 5), get(1), get(1)),
    replacing("two merges count one key", "41", incrementBoth(1, 61), incrementBoth(1, 62)),
)

private fun clearing(name: String, start: String, vararg rival: Call) =
    Schedule(name, merging, start, listOf(clear), rival.toList())

/** Races of a clear. All of their keys are in one segment. */
val clearSchedules = listOf(
    clearing("a clear meets writes", "1 41", remove(1), add(1), count),
    clearing("lookups and a scan meet a clear", "1 2", contains(1), scan, contains(1)),
    clearing("two clears race, and the unused leaf comes back", "1", clear, add(1), count),
)
