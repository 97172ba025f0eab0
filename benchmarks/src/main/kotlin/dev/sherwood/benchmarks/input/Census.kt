package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.workloads.BATCH
import dev.sherwood.benchmarks.workloads.Crew
import dev.sherwood.coroutines.concurrentLongSetOf
import dev.sherwood.coroutines.ingestBatches
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.runBlocking

/** What a key file holds. */
internal data class Census(val keys: Long, val distinct: Long, val lowestKey: Long)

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
    val (seen, added) = Crew(threads).use { crew ->
        runBlocking { concurrentLongSetOf().ingestBatches(batches, threads, context = crew.dispatcher) }
    }
    spool?.flush()
    return Census(seen, added, lowestKey)
}
