package dev.sherwood.coroutines

import io.kotest.assertions.throwables.shouldThrowAny
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.buffer
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.test.runTest
import java.io.IOException
import kotlin.coroutines.EmptyCoroutineContext

/** Stack-trace recovery copies an [IOException] between coroutines, but not an exception that has a field. */
private class QuotaException(val limit: Long) : Exception()

private fun failures() = listOf(QuotaException(0), IOException("enough"), CancellationException("enough"))

/** What the caller gets when `onProgress` throws. */
class CallbackFailureSpec :
    FunSpec({
        for (call in IngestCall.entries) {
            test("$call: a callback that keeps throwing one exception gives the caller that very one") {
                // Over a limit of 0 the caller's own batch fails, and over 500 a worker's, with more keys waiting.
                for (limit in listOf(0, 500)) {
                    suspend fun check(options: Options) = failures().forEach { failure ->
                        val throwing = options.copy(onProgress = { if (it.seen > limit) throw failure })
                        shouldThrowAny { call.run(keysBelow(5_000), throwing) } shouldBeSameInstanceAs failure
                        failure.suppressed.toList() shouldBe emptyList()
                    }
                    runTest { check(Options(context = EmptyCoroutineContext)) }
                    onRealThreads { check(Options(context = Dispatchers.Default)) }
                }
            }
        }

        test("a buffer before the call does not change the callback's exception") {
            runTest {
                for (failure in failures()) {
                    shouldThrowAny {
                        concurrentLongSetOf().ingest(keysBelow(10).asFlow().buffer()) { throw failure }
                    } shouldBeSameInstanceAs failure
                }
            }
        }

        test("when the source fails too, its exception suppresses the callback's once, unless they are the same") {
            runTest {
                for (areSame in listOf(false, true)) {
                    val ofSource = IOException("source")
                    val ofCallback = if (areSame) ofSource else IOException("callback")
                    val source = flow {
                        emit(keysBelow(300))
                        throw ofSource
                    }
                    shouldThrowAny {
                        concurrentLongSetOf().ingestBatches(source, context = EmptyCoroutineContext) {
                            throw ofCallback
                        }
                    } shouldBeSameInstanceAs ofSource
                    ofSource.suppressed.toList() shouldBe if (areSame) emptyList() else listOf(ofCallback)
                }
            }
        }
    })
