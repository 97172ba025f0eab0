package dev.sherwood.coroutines

import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.RobinHoodStringLongMap
import dev.sherwood.robinhood.RobinHoodStringSet
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.async
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.yield
import java.time.Duration

/** Ingest and operators for the collections of strings. */
class StringsSpec :
    FunSpec({
        val words = List(50_000) { "é${it % 20_000}" }

        test("an ingest adds or counts every string") {
            onRealThreads {
                val (set, map) = concurrentStringSetOf() to concurrentStringLongMapOf()
                set.ingest(words.asFlow()) shouldBe IngestResult(50_000, 20_000)
                map.ingestCounts(words.asFlow(), batchSize = 7) shouldBe IngestResult(50_000, 20_000)
                set.asFlow().toList().sorted() shouldBe words.distinct().sorted()
                map.asFlow().toList().toMap() shouldBe words.groupingBy { it }.fold(0L) { count, _ -> count + 1 }
            }
        }

        test("a string that is refused fails the call, and every key before it is in") {
            onRealThreads {
                for (bad in listOf("\ud83c", "x".repeat(65_536))) {
                    for (before in listOf(3, 10_000)) {
                        val map = RobinHoodStringLongMap()
                        shouldThrow<IllegalArgumentException> {
                            map.ingestCounts((words.take(before) + bad + "z").asFlow())
                        }
                        map.asMap() shouldBe words.take(before).associateWith { 1L }
                    }
                }
            }
        }

        test("long strings suspend the source by their bytes, and cancelling it then loses none") {
            runTest {
                val (set, held) = RobinHoodStringSet() to HeldDispatcher()
                var sent = 0
                val source = flow { while (true) emit("${sent++}".padEnd(if (sent > 256) 50_000 else 0)) }
                val ingest = async { set.ingest(source, context = held) }
                repeat(100) { yield() }
                sent shouldBe 256 + 21
                ingest.cancel()
                while (!ingest.isCompleted) held.release().also { yield() }
                set.size() shouldBe sent
            }
        }

        test("the operators make the calls that they stand for") {
            val set = concurrentStringSetOf("a", "b")
            set += arrayOf("c", "d")
            set += "e".toByteArray()
            set -= "a"
            set -= arrayOf("c")
            set.asSequence().sorted().toList() shouldBe listOf("b", "d", "e")
            val recent = ExpiringStringSet(Duration.ofDays(1))
            recent += arrayOf("a", "b")
            recent -= "a".toByteArray()
            listOf("a", "b", "c").asFlow().distinctIn(recent).toList() shouldBe listOf("a", "c")
            val map = concurrentStringLongMapOf("a" to 1, "b" to 2)
            map["c".toByteArray()] = 3
            map -= "a"
            listOf(map["a"], map["c"], "b" in map) shouldBe listOf(null, 3L, true)
            map.asSequence().toMap() shouldBe mapOf("b" to 2L, "c" to 3L)
        }
    })
