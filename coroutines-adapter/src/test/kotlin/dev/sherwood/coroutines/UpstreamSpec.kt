package dev.sherwood.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.buffer
import kotlinx.coroutines.flow.channelFlow
import kotlinx.coroutines.flow.flatMapMerge
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.receiveAsFlow
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.yield
import kotlin.coroutines.EmptyCoroutineContext

/** The keys below 5,000, in one array that is refilled for each hundred. */
private val refilled = flow {
    val page = LongArray(100)
    repeat(50) { number ->
        for (i in page.indices) page[i] = number * 100L + i
        emit(page)
    }
}

/** The limits that the manual states for what stands between a producer and the call, and its remedies. */
@OptIn(ExperimentalCoroutinesApi::class)
class UpstreamSpec :
    FunSpec({
        val handOvers = mapOf<String, TestScope.(Flow<LongArray>) -> Flow<LongArray>>(
            "buffer" to { it.buffer() },
            "flowOn" to { it.flowOn(StandardTestDispatcher(testScheduler)) },
            "channelFlow" to { source -> channelFlow { source.collect { send(it) } } },
            "flatMapMerge" to { source -> flowOf(source).flatMapMerge { it } },
        )
        for ((name, handOver) in handOvers) {
            test("behind $name a reused array loses keys, and a copy made before it loses none") {
                runTest {
                    suspend fun added(pages: Flow<LongArray>) =
                        concurrentLongSetOf().ingestBatches(handOver(pages), context = EmptyCoroutineContext).added
                    added(refilled) shouldBe 100
                    added(refilled.map { it.copyOf() }) shouldBe 5_000
                }
            }

            test("cancellation loses the keys that are still in $name, and none that reached the call") {
                runTest {
                    val set = concurrentLongSetOf()
                    var (sent, arrived) = 0 to 0
                    val source = keysBelow(1_000).asFlow().map { longArrayOf(it) }.onEach { sent++ }
                    val pages = handOver(source).onEach { arrived++ }
                    val job = launch { set.ingestBatches(pages, batchSize = 10, context = EmptyCoroutineContext) }
                    while (arrived == 0) yield()
                    job.cancelAndJoin()
                    set.sorted() shouldBe keysBelow(arrived).toList()
                    arrived shouldBeLessThan sent
                }
            }
        }

        test("cancellation loses a key that is in flight in receiveAsFlow") {
            runTest {
                val (set, channel) = concurrentLongSetOf() to Channel<Long>()
                val job = launch { set.ingest(channel.receiveAsFlow(), context = EmptyCoroutineContext) }
                runCurrent()
                channel.trySend(7).isSuccess shouldBe true
                job.cancelAndJoin()
                set.isEmpty to channel.tryReceive().getOrNull() shouldBe (true to null)
            }
        }
    })
