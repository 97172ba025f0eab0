package dev.sherwood.coroutines

import dev.sherwood.elided.ElidedLongSet
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.RobinHoodLongSet
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.job
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withContext
import java.io.IOException
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random

/** One array, refilled for each emit, and spoiled as soon as that returns. */
private fun reusing(keys: LongArray) = flow {
    val reused = LongArray(250)
    var from = 0
    while (keys.size - from >= reused.size) {
        emit(keys.copyInto(reused, 0, from, from + reused.size))
        reused.fill(-1)
        emit(LongArray(0))
        from += reused.size
    }
    emit(keys.copyOfRange(from, keys.size))
}

private val sources = mapOf<String, suspend Options.(ConcurrentLongSet, LongArray) -> IngestResult>(
    "an array" to { set, keys -> set.ingest(keys, parallelism, batchSize, context, onProgress) },
    "a flow" to { set, keys -> set.ingest(keys.asFlow(), parallelism, batchSize, context, onProgress) },
    "batches" to { set, keys -> set.ingestBatches(reusing(keys), parallelism, batchSize, context, onProgress) },
    "a channel" to { set, keys -> set.ingest(channelOf(keys), parallelism, batchSize, context, onProgress) },
)

/** What every form of ingest does with a source that ends. */
class IngestSpec :
    FunSpec({
        for ((name, ingest) in sources) {
            test("$name: counts every key into either set, at any size, and leaves no coroutine behind") {
                onRealThreads {
                    val random = Random(5)
                    for (size in listOf(0, 1, 100, 101, 257, depth(quick = 2_001, full = 20_001))) {
                        for (options in listOf(Options(), Options(1, 1), Options(Int.MAX_VALUE, Int.MAX_VALUE))) {
                            val set = if (size % 2 == 0) RobinHoodLongSet() else ElidedLongSet()
                            val keys = LongArray(size) { random.nextLong(size.toLong()) }
                            val distinct = keys.distinct().sorted()
                            options.ingest(set, keys) shouldBe IngestResult(size.toLong(), distinct.size.toLong())
                            set.sorted() shouldBe distinct
                            coroutineContext.job.children.count() shouldBe 0
                        }
                    }
                }
            }

            test("$name: a small input is added with no dispatch") {
                runTest { Options(context = NoDispatch).ingest(concurrentLongSetOf(), keysBelow(50)).added shouldBe 50 }
            }

            test("$name: keeps to the bulk path, the batch size and the parallelism") {
                onRealThreads {
                    val running = AtomicInteger()
                    val set = WatchedSet { size ->
                        size shouldBeLessThanOrEqualTo 100
                        running.incrementAndGet() shouldBeLessThanOrEqualTo PARALLELISM
                        Thread.yield()
                        running.decrementAndGet()
                    }
                    Options(context = Dispatchers.IO).ingest(set, keysBelow(20_000)).added shouldBe 20_000
                }
            }

            test("$name: progress rises to the result") {
                onRealThreads {
                    val reports = mutableListOf<IngestResult>()
                    val result = Options(onProgress = reports::add).ingest(concurrentLongSetOf(7), keysBelow(5_000))
                    reports.last() shouldBe IngestResult(5_000, 4_999)
                    result shouldBe reports.last()
                    reports.zipWithNext().all { (a, b) -> a.seen < b.seen && a.added <= b.added } shouldBe true
                }
            }

            test("$name: a callback that throws ends the call, with the set whole") {
                onRealThreads {
                    val set = concurrentLongSetOf()
                    val options = Options(onProgress = { if (it.seen > 1_000) throw IOException("enough") })
                    shouldThrow<IOException> { options.ingest(set, keysBelow(100_000)) }.message shouldBe "enough"
                    set.size() shouldBeLessThanOrEqualTo 2_000
                    set.toArray().size.toLong() shouldBe set.size()
                }
            }

            test(
                "$name: a worker that is cancelled on its own cancels the call, and does not hang it or pass for done",
            ) {
                onRealThreads {
                    val options = Options(1, onProgress = {
                        if (it.seen >
                            1_000
                        ) {
                            throw CancellationException("enough")
                        }
                    })
                    shouldThrow<CancellationException> { options.ingest(concurrentLongSetOf(), keysBelow(100_000)) }
                        .message shouldBe "enough"
                }
            }

            test("$name: works unconfined") {
                onRealThreads {
                    val options = Options(context = Dispatchers.Unconfined)
                    withContext(Dispatchers.Unconfined) {
                        options.ingest(concurrentLongSetOf(), keysBelow(5_000))
                    } shouldBe
                        IngestResult(5_000, 5_000)
                }
            }

            test("$name: bad options are refused by name, before any key is added") {
                val set = concurrentLongSetOf()
                val bad = mapOf(
                    "parallelism" to Options(parallelism = 0),
                    "batchSize" to Options(batchSize = -1),
                    "context" to Options(context = Job()),
                )
                for ((option, options) in bad) {
                    shouldThrow<IllegalArgumentException> { options.ingest(set, keysBelow(3)) }.message shouldContain
                        option
                }
                set.isEmpty shouldBe true
            }
        }

        for (form in FlowForm.entries) {
            test("$form: when the source fails, its keys are in the set and its very exception is thrown") {
                onRealThreads {
                    for (size in listOf(0, 5, 150, 10_007)) {
                        val (set, failure) = concurrentLongSetOf() to IOException("source")
                        val source = flow {
                            for (key in keysBelow(size)) emit(key)
                            throw failure
                        }
                        shouldThrow<IOException> {
                            form.ingest(set, source, Dispatchers.Default)
                        } shouldBeSameInstanceAs
                            failure
                        set.sorted() shouldBe keysBelow(size).toList()
                    }
                }
            }
        }

        test("a channel's cause is thrown once its keys are in the set") {
            onRealThreads {
                val (set, failure) = concurrentLongSetOf() to IOException("source")
                shouldThrow<IOException> { set.ingest(channelOf(keysBelow(9_999), failure)) } shouldBeSameInstanceAs
                    failure
                set.size() shouldBe 9_999
            }
        }

        test("removeEach and containsEach give a result for every key") {
            onRealThreads {
                val set = concurrentLongSetOf()
                set.ingest(LongArray(10_000) { 2L * it })
                set.containsEach(keysBelow(20_001), batchSize = 7).toList() shouldBe
                    List(20_001) { it % 2 == 0 && it < 20_000 }
                set.removeEach(keysBelow(10_000) + keysBelow(10)) shouldBe 5_000
                set.sorted() shouldBe List(5_000) { 10_000 + 2L * it }
                set.containsEach(longArrayOf(10_000, 0), context = NoDispatch).toList() shouldBe listOf(true, false)
                shouldThrow<IllegalArgumentException> { set.removeEach(keysBelow(1), parallelism = 0) }
                shouldThrow<IllegalArgumentException> { set.containsEach(keysBelow(1), batchSize = 0) }
            }
        }
    })
