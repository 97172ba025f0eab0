package dev.sherwood.coroutines

import com.sun.management.ThreadMXBean
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runTest
import java.lang.management.ManagementFactory

class FlowsSpec :
    FunSpec({
        test("distinctIn emits the new keys in order, and adds none beyond those that were taken") {
            val set = concurrentLongSetOf(2)
            flowOf(3L, 2L, 1L, 3L, 9L, 8L).distinctIn(set).take(3).toList() shouldBe listOf(3L, 1L, 9L)
            set.sorted() shouldBe listOf(1L, 2L, 3L, 9L)
        }

        test("a key that arrives after cancellation is neither added nor offered, in either form") {
            runTest {
                val (set, offered) = concurrentLongSetOf() to mutableListOf<Long>()
                launch {
                    keysBelow(9).asFlow().onEach {
                        if (it ==
                            2L
                        ) {
                            cancel()
                        }
                    }.distinctIn(set).toList(offered)
                }.join()
                launch {
                    keysBelow(9).asFlow().onEach { if (it == 4L) cancel() }.map { longArrayOf(it) }
                        .distinctBatchesIn(set).collect { offered += it.toList() }
                }.join()
                offered shouldBe keysBelow(4).toList()
                set.sorted() shouldBe offered
            }
        }

        test("the batch form emits new, non-empty arrays in order, a batch at a time") {
            val set = concurrentLongSetOf(1, 2)
            val source = flowOf(longArrayOf(1, 2), longArrayOf(), longArrayOf(5, 1, 5, 4, 3))
            source.distinctBatchesIn(set, batchSize = 4).map { it.toList() }.toList() shouldBe
                listOf(listOf(5L, 4L), listOf(3L))
            flowOf(keysBelow(100)).distinctBatchesIn(set, batchSize = 8).first() shouldBe longArrayOf(0, 6, 7)
            set.size() shouldBe 8
            shouldThrow<IllegalArgumentException> { source.distinctBatchesIn(set, 0) }.message shouldContain "batchSize"
        }

        test("flows that share a set emit each key once between them") {
            onRealThreads {
                val (set, keys) = concurrentLongSetOf() to keysBelow(50_000)
                val emitted = List(4) { index ->
                    async(Dispatchers.Default) {
                        when (index % 2) {
                            0 -> keys.asFlow().distinctIn(set).toList()
                            else -> flowOf(keys).distinctBatchesIn(set, 64).toList().flatMap { it.toList() }
                        }
                    }
                }.awaitAll()
                emitted.forEach { it shouldBe it.sorted() }
                emitted.flatten().sorted() shouldBe keys.toList()
            }
        }

        test("asFlow is cold") {
            val set = concurrentLongSetOf(Long.MIN_VALUE)
            val keys = set.asFlow()
            set += 0
            repeat(2) { keys.toList().sorted() shouldBe listOf(Long.MIN_VALUE, 0) }
        }

        test("the operators add, remove and look up") {
            val set = concurrentLongSetOf(1, 2, 2)
            set += 3
            set += longArrayOf(4, 5)
            set -= 1
            set -= longArrayOf(2, 4)
            (3 in set) to (4 in set) shouldBe (true to false)
            set.sorted() shouldBe listOf(3L, 5L)
        }

        test("a for loop boxes no key") {
            val set = concurrentLongSetOf().apply { addAll(LongArray(200_000) { 1_000L + it }) }
            val threads = ManagementFactory.getThreadMXBean() as ThreadMXBean
            set.iterator().hasNext() shouldBe true
            val before = threads.currentThreadAllocatedBytes
            var sum = 0L
            for (key in set) sum += key
            val allocated = threads.currentThreadAllocatedBytes - before
            sum shouldBe (1_000L until 201_000L).sum()
            // A scan has buffers for one segment.
            allocated shouldBeLessThan 200_000L
        }
    })
