package dev.sherwood.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Job
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.job
import kotlinx.coroutines.test.runTest
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executors
import java.util.concurrent.TimeUnit
import kotlin.coroutines.EmptyCoroutineContext

private val processors = Runtime.getRuntime().availableProcessors()

private fun Job.descendants(): Int = children.sumOf { 1 + it.descendants() }

/** How many workers a call starts when its parallelism sets no limit. */
class WorkersSpec :
    FunSpec({
        for (form in FlowForm.entries) {
            test("$form: one worker serves a slow source") {
                runTest {
                    var most = 0
                    val source = keysBelow(2_000).asFlow().onEach {
                        delay(1)
                        most = maxOf(most, currentCoroutineContext().job.descendants())
                    }
                    form.ingest(concurrentLongSetOf(), source, EmptyCoroutineContext, parallelism = Int.MAX_VALUE)
                        .added shouldBe 2_000
                    most shouldBe 1
                }
            }
        }

        for (call in IngestCall.entries) {
            test("$call: on one thread, the workers do not grow with the batches") {
                runTest {
                    val caller = coroutineContext.job
                    var most = 0
                    val options = Options(Int.MAX_VALUE, batchSize = 1, EmptyCoroutineContext) {
                        most = maxOf(most, caller.descendants())
                    }
                    call.run(keysBelow(2_000), options).added shouldBe 2_000
                    // The call's own scope, and one spare worker.
                    most shouldBeLessThanOrEqualTo processors + 2
                }
            }
        }

        test("while every worker is busy another starts, even beyond the number of processors") {
            val wanted = processors + 3
            val keys = keysBelow(100 * wanted)
            Executors.newCachedThreadPool().asCoroutineDispatcher().use { threads ->
                for (isArray in listOf(true, false)) {
                    val arrivals = CountDownLatch(wanted)
                    val set = WatchedSet {
                        arrivals.countDown()
                        // The limit only turns a hang into a failure.
                        check(arrivals.await(1, TimeUnit.MINUTES))
                    }
                    val result = when (isArray) {
                        true -> set.ingest(keys, Int.MAX_VALUE, 100, threads)
                        false -> set.ingestBatches(flowOf(keys), Int.MAX_VALUE, 100, threads)
                    }
                    result.added shouldBe keys.size
                }
            }
        }
    })
