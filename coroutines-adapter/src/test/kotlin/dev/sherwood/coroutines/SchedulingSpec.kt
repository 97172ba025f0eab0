package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.DEFAULT_BATCH_SIZE
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.channels.toList
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.emitAll
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.onCompletion
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield
import kotlin.coroutines.EmptyCoroutineContext

/** A source that never suspends or checks for cancellation. Its end only turns a hang into a failure. */
private class Flood {
    var emitted = 0L
    val keys = generateSequence { emitted++.takeIf { it < 2_000_000 } }.asFlow()
}

/** Cancellation, fairness, promptness and back-pressure. */
@OptIn(ExperimentalCoroutinesApi::class)
class SchedulingSpec :
    FunSpec({
        test("a huge array lets others run on one thread, and stops within a batch") {
            runTest {
                val set = concurrentLongSetOf()
                val job = launch { set.ingest(keysBelow(1_000_000), PARALLELISM, 100, EmptyCoroutineContext) }
                while (set.size() < 1_000) yield()
                val before = set.size()
                job.cancelAndJoin()
                before shouldBeLessThanOrEqualTo 1_000L + PARALLELISM * 100
                set.sorted() shouldBe keysBelow(before.toInt()).toList()
            }
        }

        for (form in FlowForm.entries) {
            test("$form: a source that never suspends lets others run, stops within a batch, and loses no key") {
                runTest {
                    val (set, flood) = concurrentLongSetOf() to Flood()
                    val job = launch { form.ingest(set, flood.keys, EmptyCoroutineContext) }
                    while (flood.emitted < 1_000) yield()
                    job.cancelAndJoin()
                    flood.emitted shouldBeLessThanOrEqualTo 1_100
                    set.sorted() shouldBe keysBelow(flood.emitted.toInt()).toList()
                }
            }

            test("$form: cancellation from another thread loses no key") {
                onRealThreads {
                    repeat(50) {
                        val flood = Flood()
                        val set = concurrentLongSetOf()
                        val job = launch(Dispatchers.Default) { form.ingest(set, flood.keys, Dispatchers.Default) }
                        while (set.size() < 500) Thread.yield()
                        job.cancelAndJoin()
                        set.size() shouldBe minOf(flood.emitted, 2_000_000)
                    }
                }
            }

            test("$form: a slow source's keys are in the set before any time passes") {
                runTest {
                    val set = concurrentLongSetOf()
                    val source = flow {
                        for (key in keysBelow(600)) emit(key).also { if (key % 7 == 6L) delay(1_000) }
                        awaitCancellation()
                    }
                    val job = launch { form.ingest(set, source, EmptyCoroutineContext, batchSize = 10_000) }
                    for (second in 1..90) {
                        runCurrent()
                        set.size() shouldBe minOf(7L * second, 600)
                        delay(1_000)
                    }
                    job.cancel()
                }
            }

            test("$form: keys appear even while the source blocks its thread") {
                onRealThreads {
                    val set = concurrentLongSetOf()
                    val source = flow {
                        for (key in keysBelow(1_000)) {
                            emit(key)
                            val deadline = System.nanoTime() + 60_000_000_000
                            while (key !in set) Thread.yield().also { check(System.nanoTime() < deadline) }
                        }
                    }
                    form.ingest(set, source, Dispatchers.Default, batchSize = 10_000).added shouldBe 1_000
                }
            }

            test("$form: a source is suspended while the workers cannot run") {
                runTest {
                    val (set, flood) = concurrentLongSetOf() to Flood()
                    val workers = HeldDispatcher()
                    val job = launch { form.ingest(set, flood.keys, workers) }
                    repeat(20) {
                        val before = flood.emitted
                        runCurrent()
                        flood.emitted shouldBeGreaterThan before
                        flood.emitted - set.size() shouldBe 100
                        workers.release()
                    }
                    job.cancel()
                    workers.release()
                }
            }
        }

        test("a key that follows the source's own timeout is kept, though the batch is full") {
            runTest {
                val (set, workers) = concurrentLongSetOf() to HeldDispatcher()
                val source = flow { withTimeoutOrNull(100) { emitAll(Flood().keys) } }.onCompletion { emit(-1) }
                val job = launch { set.ingest(source, batchSize = 10, context = workers) }
                delay(200)
                while (job.isActive) workers.release().also { yield() }
                set.sorted() shouldBe (-1L until 20).toList()
            }
        }

        test("an exception that the source throws as it is cancelled reaches the caller") {
            runTest {
                val source = flow<Long> { runCatching { awaitCancellation() }.also { error("cleaning up") } }
                var failure: Throwable? = null
                val job = launch { failure = runCatching { concurrentLongSetOf().ingest(source) }.exceptionOrNull() }
                runCurrent()
                job.cancelAndJoin()
                failure?.message shouldBe "cleaning up"
            }
        }

        test("a huge removal, and a huge array through distinctBatchesIn, let others run and stop within a batch") {
            runTest {
                val (set, keys) = concurrentLongSetOf() to keysBelow(100_000)
                val adding = launch { flowOf(keys).distinctBatchesIn(set, 100).collect {} }
                while (set.size() < 1_000) yield()
                adding.cancelAndJoin()
                set.size() shouldBe 1_000
                val removing = launch { set.removeEach(keys, 1, 100, EmptyCoroutineContext) }
                while (set.size() > 500) yield()
                removing.cancelAndJoin()
                set.size() shouldBe 500
            }
        }

        test("a flood of empty arrays can be cancelled") {
            runTest {
                val flood = Flood()
                val empties = flow { flood.keys.collect { emit(LongArray(0)) } }
                val job = launch { concurrentLongSetOf().ingestBatches(empties, batchSize = 100) }
                yield()
                job.cancelAndJoin()
                flood.emitted shouldBeLessThanOrEqualTo 200
            }
        }

        test("a key that is in flight when the call is cancelled reaches the set, and the channel stays open") {
            runTest {
                val (set, channel) = concurrentLongSetOf() to Channel<Long>()
                val job = launch { set.ingest(channel, context = EmptyCoroutineContext) }
                runCurrent()
                channel.trySend(7).isSuccess shouldBe true
                job.cancelAndJoin()
                set.sorted() shouldBe listOf(7L)
                launch { channel.send(8) }
                channel.receive() shouldBe 8
            }
        }

        test("an idle channel's ingest can be cancelled") {
            runTest {
                val job = launch { concurrentLongSetOf().ingest(Channel<Long>()) }
                runCurrent()
                job.cancelAndJoin()
                job.isCancelled shouldBe true
            }
        }

        test("after cancellation each key is either in the set or still in the channel") {
            onRealThreads {
                repeat(depth(quick = 30, full = 100)) { round ->
                    val (set, channel) = concurrentLongSetOf() to Channel<Long>(round % 3 * 20)
                    launch(Dispatchers.Default) {
                        for (key in keysBelow(1_000)) channel.send(key)
                        channel.close()
                    }
                    val job = launch(Dispatchers.Default) { set.ingest(channel, batchSize = 16) }
                    while (set.size() < 5 * round) Thread.yield()
                    job.cancelAndJoin()
                    set.sorted() + channel.toList() shouldBe keysBelow(1_000).toList()
                }
            }
        }

        test("distinctIn and asFlow let others run, and stop when cancelled") {
            runTest {
                val (set, flood) = concurrentLongSetOf() to Flood()
                var offered = 0L
                val adding = launch { flood.keys.distinctIn(set).collect { offered++ } }
                while (offered < 10_000) yield()
                adding.cancelAndJoin()
                offered shouldBeLessThanOrEqualTo 15_000
                set.size() shouldBe offered

                var scanned = 0
                val scanning = launch { set.asFlow().collect { scanned++ } }
                yield()
                scanning.cancelAndJoin()
                scanned shouldBe DEFAULT_BATCH_SIZE
            }
        }
    })
