package dev.sherwood.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldNotBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.toList
import java.io.File

private fun String.unindented() = lines().joinToString("\n") { it.trim() }

/** The examples of the manual, compiled and run. */
class ManualSpec :
    FunSpec({
        test("every example in the manual is in this file") {
            val source = File("src/test/kotlin/dev/sherwood/coroutines/ManualSpec.kt").readText().unindented()
            val examples = Regex("(?s)```kotlin\n(.*?)```").findAll(File("../docs/coroutines.md").readText()).toList()
            examples.shouldNotBeEmpty()
            for (example in examples) source shouldContain example.groupValues[1].unindented()
        }

        test("ingest, and which keys are new") {
            val ids = concurrentLongSetOf()
            val (seen, added) = ids.ingest(flowOf(1L, 2L, 2L, 3L)) // 4 seen, 3 added
            val fresh = flowOf(3L, 4L, 5L, 4L).distinctIn(ids).toList() // 4 and 5
            Triple(seen, added, fresh) shouldBe Triple(4L, 3L, listOf(4L, 5L))
        }

        test("batches") {
            val ids = concurrentLongSetOf()
            val pages = flow {
                val page = LongArray(1_000)
                repeat(50) { number ->
                    for (i in page.indices) page[i] = number * 500L + i
                    emit(page) // free to be refilled once this returns
                }
            }
            val result = ids.ingestBatches(pages, parallelism = 2, context = Dispatchers.Default) { progress ->
                check(progress.added <= progress.seen)
            }
            result shouldBe IngestResult(50_000, 25_500)
        }

        test("operators") {
            val ids = concurrentLongSetOf(1, 2)
            ids += 3
            ids -= longArrayOf(1, 2)
            var sum = 0L
            for (id in ids) sum += id // no boxing
            check(3 in ids)
            sum shouldBe 3
        }
    })
