package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.workloads.BATCH
import dev.sherwood.benchmarks.workloads.Crew
import dev.sherwood.robinhood.RobinHoodLongSet

/** What a key file holds. */
internal data class Census(val keys: Long, val distinct: Long, val lowestKey: Long)

/** Streams the keys into an empty set with several threads, and copies them in file order to the [spool], if any. */
internal fun KeyReader.census(threads: Int, spool: Spool? = null): Census {
    val set = RobinHoodLongSet()
    val feed = Feed(this, spool)
    Crew(threads).use { crew ->
        crew.onEachThread {
            val batch = LongArray(BATCH)
            do {
                val count = feed.next(batch)
                set.addAll(batch, 0, count)
            } while (count > 0)
        }
    }
    spool?.flush()
    return Census(feed.keys, set.size(), feed.lowestKey)
}

/** Lets threads take turns at a reader. */
private class Feed(private val reader: KeyReader, private val spool: Spool?) {
    var keys = 0L
    var lowestKey = Long.MAX_VALUE
    private var open = true

    @Synchronized
    fun next(batch: LongArray): Int {
        if (!open) return 0
        // Stays shut if the reader throws, so that the first bad line is the only one reported.
        open = false
        val count = reader.read(batch)
        spool?.append(batch, count)
        keys += count
        for (i in 0 until count) lowestKey = minOf(lowestKey, batch[i])
        open = count > 0
        return count
    }
}
