package example.ingest

import dev.sherwood.coroutines.concurrentLongLongMapOf
import dev.sherwood.coroutines.concurrentLongMapOf
import dev.sherwood.coroutines.concurrentLongSetOf
import dev.sherwood.coroutines.distinctBatchesIn
import dev.sherwood.coroutines.get
import dev.sherwood.coroutines.ingest
import dev.sherwood.coroutines.ingestBatchCounts
import dev.sherwood.robinhood.RobinHoodMap
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.fold
import kotlinx.coroutines.runBlocking

private const val PAGES = 100
private const val PAGE_SIZE = 10_000
private const val VISITORS = 250_000
private const val MEMBERS = 50_000

/** Stands for a source that delivers visitors' ids a page at a time. */
private fun visits(): Flow<LongArray> = flow {
    repeat(PAGES) { page -> emit(LongArray(PAGE_SIZE) { (page.toLong() * PAGE_SIZE + it) % VISITORS }) }
}

private fun countView(views: RobinHoodMap<String, Int>, path: String) = views.compute(path) { _, n -> (n ?: 0) + 1 }

fun main(): Unit = runBlocking {
    val known = concurrentLongSetOf()
    known.ingest(LongArray(MEMBERS) { it.toLong() })

    val counts = concurrentLongLongMapOf()
    val counting = async { counts.ingestBatchCounts(visits()) }
    val newcomers = visits().distinctBatchesIn(known).fold(0) { total, batch -> total + batch.size }

    val (seen, added) = counting.await()
    println("visits: $seen, visitors: $added, newcomers: $newcomers")
    println("visits by id 0: ${counts[0]}, by id -1: ${counts[-1]}")

    val views = RobinHoodMap<String, Int>()
    println("views so far: ${listOf("/", "/help", "/").map { countView(views, it) }}")

    val levels = concurrentLongMapOf(1L to 2)
    levels.compute(0) { _, level -> (level ?: 0) + 1 }
    println("next level of id 1: ${levels[1]?.let { it + 1 }}, level of id 0: ${levels[0]}")
}
