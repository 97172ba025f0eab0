package dev.sherwood.coroutines

import dev.sherwood.robinhood.RobinHoodLongLongMap
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import java.util.LinkedList
import kotlin.random.Random

private suspend fun RobinHoodLongLongMap.toMap() = asFlow().toList().toMap()

private fun LongArray.counts() = groupBy { it }.mapValues { it.value.size.toLong() }

private fun LongArray.inChannel() = Channel<Long>(Channel.UNLIMITED).also { for (key in this) it.trySend(key) }

class MapsSpec :
    FunSpec({
        val random = Random(1)
        val keys = LongArray(30_000) { random.nextLong(-500, 500) }
        val ingests = mapOf<String, suspend RobinHoodLongLongMap.() -> IngestResult>(
            "an array" to { ingestCounts(keys, parallelism = 4, batchSize = 100) },
            "a flow" to { ingestCounts(keys.asFlow(), parallelism = 4, batchSize = 100) },
            "a channel" to { ingestCounts(keys.inChannel().apply { close() }, parallelism = 4, batchSize = 100) },
            "batches" to
                { ingestBatchCounts(keys.toList().chunked(777) { it.toLongArray() }.asFlow(), batchSize = 100) },
        )
        for ((source, ingest) in ingests) {
            test("counting $source counts each occurrence once") {
                val map = concurrentLongLongMapOf()
                map.ingest() shouldBe IngestResult(30_000, 1000)
                map.toMap() shouldBe keys.counts()
                map.ingest() shouldBe IngestResult(30_000, 0)
                map.toMap() shouldBe (keys + keys).counts()
            }
        }

        test("when the source fails, each key that it emitted has been counted once") {
            for (emitted in listOf(0, 1, 300, 5000)) {
                val map = concurrentLongLongMapOf()
                val source = flow {
                    repeat(emitted) { emit(keys[it]) }
                    throw ArithmeticException()
                }
                shouldThrow<ArithmeticException> { map.ingestCounts(source, batchSize = 64) }
                map.toMap() shouldBe keys.copyOf(emitted).counts()
            }
        }

        test("after cancellation each key of a channel has been counted once, or is still there") {
            repeat(depth(quick = 6, full = 30)) { round ->
                val map = concurrentLongLongMapOf()
                val channel = keys.inChannel()
                val underWay = CompletableDeferred<Unit>()
                var reported = 0L
                val job = launch(Dispatchers.Default) {
                    map.ingestCounts(channel, batchSize = 16) {
                        reported = it.seen
                        if (it.seen > 100 * round) underWay.complete(Unit)
                    }
                    awaitCancellation()
                }
                underWay.await()
                job.cancelAndJoin()
                map.toMap() shouldBe keys.copyOf(reported.toInt()).counts()
                map.ingestCounts(channel.apply { close() })
                map.toMap() shouldBe keys.counts()
            }
        }

        val present = LongArray(5000) { 2L * it }
        val asked = LongArray(5000) { it.toLong() }

        test("bulk calls on a map of longs keep their order") {
            val map = concurrentLongLongMapOf(0L to 5)
            map.putEach(present, LongArray(5000) { -2L * it }, batchSize = 64) shouldBe 4999
            map.getEach(asked, fallback = 7, batchSize = 64).toList() shouldBe
                asked.map { if (it % 2 == 0L) -it else 7 }
            map.containsEach(asked, batchSize = 64).toList() shouldBe asked.map { it % 2 == 0L }
            map.removeEach(asked, batchSize = 64) shouldBe 2500
            shouldThrow<IllegalArgumentException> { map.putEach(asked, LongArray(1)) }.message shouldBe
                "there are 5000 keys, but 1 values"
            map.size() shouldBe 2500
        }

        test("bulk calls on a map of objects keep their order") {
            val map = concurrentLongMapOf(0L to "old")
            map.putEach(present, present.mapTo(LinkedList()) { "$it" }, batchSize = 64) shouldBe 4999
            map.getEach(asked, batchSize = 64) shouldBe asked.map { if (it % 2 == 0L) "$it" else null }
            map.containsEach(asked, batchSize = 64).toList() shouldBe asked.map { it % 2 == 0L }
            map.removeEach(asked, batchSize = 64) shouldBe 2500
            shouldThrow<IllegalArgumentException> { map.putEach(asked, listOf("one")) }
            map.asFlow().toList().toMap() shouldBe present.drop(2500).associateWith { "$it" }
        }

        test("operators") {
            val counts = concurrentLongLongMapOf(1L to 1, 2L to 2, 3L to 3)
            counts[4] = 0
            counts -= 1
            counts -= longArrayOf(2, 3)
            listOf(4 in counts, 1 in counts, counts[4], counts[1]) shouldBe
                listOf(true, false, 0L, null)
            buildList { for (entry in counts) add(entry) } shouldBe listOf(4L to 0L)

            val names = concurrentLongMapOf(1L to "a", 2L to "b", 3L to "c")
            names[4] = "d"
            listOf(names.getOrPut(4) { "no" }, names.getOrPut(5) { "e" }, names.remove(5)) shouldBe
                listOf("d", "e", "e")
            names -= 1
            names -= longArrayOf(2, 3)
            listOf(4 in names, 1 in names, names[4], names[1]) shouldBe listOf(true, false, "d", null)
            buildList { for (entry in names) add(entry) } shouldBe listOf(4L to "d")
        }
    })
