package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.workloads.BATCH
import dev.sherwood.benchmarks.workloads.Crew
import dev.sherwood.coroutines.concurrentLongSetOf
import dev.sherwood.coroutines.ingestBatches
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.RobinHoodStringSet
import dev.sherwood.robinhood.RobinHoodUuidSet
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.runBlocking

/** What a key file holds. */
internal data class Census(val keys: Long, val distinct: Long, val lowestKey: Long, val areUuids: Boolean = false)

/** Streams the keys into an empty set with several threads, and copies them in file order to the [spool], if any. */
internal fun KeyReader.census(threads: Int, spool: Spool? = null): Census {
    var lowestKey = Long.MAX_VALUE
    val batches = flow {
        val batch = LongArray(BATCH)
        var count = read(batch)
        while (count > 0) {
            spool?.append(batch, count)
            for (i in 0 until count) lowestKey = minOf(lowestKey, batch[i])
            emit(if (count == batch.size) batch else batch.copyOf(count))
            count = read(batch)
        }
    }
    val set = concurrentLongSetOf()
    val (seen, added) = Crew(threads).use { crew ->
        runBlocking { set.ingestBatches(batches, threads, context = crew.dispatcher) }
    }
    val census = if (hasUuids) censusOfUuids(set, seen, spool) else Census(seen, added, lowestKey)
    spool?.flush()
    return census
}

/**
 * Counts the rest of a file, after so many keys that could be of either kind. Reading is the slow part, so one thread
 * does it.
 */
private fun KeyReader.censusOfUuids(early: ConcurrentLongSet, earlyKeys: Long, spool: Spool?): Census {
    val set = RobinHoodUuidSet()
    early.forEach { set.add(UuidSyntax.spelledLike(it)) }
    spool?.widen(UuidSyntax::spelledLike)
    val pairs = LongArray(2 * BATCH)
    var keys = earlyKeys
    for (halves in generateSequence { readUuids(pairs).takeIf { it > 0 } }) {
        spool?.append(pairs, halves)
        set.addAll(pairs, 0, halves / 2)
        keys += halves / 2
    }
    return Census(keys, set.size(), 0, areUuids = true)
}

/** The same for a file of strings. Reading is the slow part, so one thread does it. */
internal fun KeyReader.censusOfTexts(spool: Spool? = null): Census {
    val set = RobinHoodStringSet()
    var keys = 0L
    for (key in generateSequence(::readText)) {
        spool?.append(key)
        set.add(key)
        keys++
    }
    spool?.flush()
    return Census(keys, set.size(), 0)
}
