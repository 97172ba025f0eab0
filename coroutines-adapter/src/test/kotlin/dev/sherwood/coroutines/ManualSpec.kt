package dev.sherwood.coroutines

import dev.sherwood.robinhood.ExpiringUuidSet
import dev.sherwood.robinhood.RobinHoodLongMap
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldNotBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.toList
import java.io.File
import java.time.Duration
import java.util.UUID
import io.kotest.matchers.collections.shouldContain as shouldContainElement

private fun String.unindented() = lines().joinToString("\n") { it.trim() }

private val pages =
    File("../docs").listFiles().orEmpty().sorted() + File("../README.md") + File("../examples/README.md")

/** Such a JVM spends its short life in javac, which the optimizing compiler only slows down. */
private const val QUICK_START = "-XX:TieredStopAtLevel=1"

private val classPath = System.getProperty("java.class.path")

private fun File.examples(language: String) =
    Regex("(?s)```$language\n(.*?)```").findAll(readText()).map { it.groupValues[1] }.toList()

/** A page's Java examples, in order, as one program. */
private fun program(examples: List<String>): String {
    val packages = listOf("io", "nio.charset", "nio.file", "time", "util").map { "java.$it" } +
        listOf("concurrent", "concurrent.atomic").map { "java.util.$it" } +
        listOf("kcas", "robinhood", "elided").map { "dev.sherwood.$it" } +
        listOf("kryo", "kryo.io").map { "com.esotericsoftware.$it" } +
        listOf("gson", "gson.reflect").map { "com.google.$it" } +
        listOf("databind", "core.type").map { "com.fasterxml.jackson.$it" }
    return packages.joinToString("") { "import $it.*;\n" } +
        "class Page { public static void main(String[] args) throws Exception {\n${examples.joinToString("")}}}"
}

/** The examples of the manual, compiled and run. */
class ManualSpec :
    FunSpec({
        test("every Kotlin example in the manual is in this file") {
            val source = File("src/test/kotlin/dev/sherwood/coroutines/ManualSpec.kt").readText().unindented()
            for (example in pages.flatMap { it.examples("kotlin") }.shouldNotBeEmpty()) {
                source shouldContain example.unindented()
            }
        }

        for (page in pages.filter { it.examples("java").isNotEmpty() }.shouldNotBeEmpty()) {
            test("the Java examples in ${page.name} compile and run") {
                val source = tempdir().resolve("Page.java").apply { writeText(program(page.examples("java"))) }
                val java = File(System.getProperty("java.home"), "bin/java").path
                val run = ProcessBuilder(java, QUICK_START, "-ea", "-cp", classPath, source.path)
                    .redirectErrorStream(true).start()
                withClue(run.inputReader().readText()) { run.waitFor() shouldBe 0 }
            }
        }

        test("every link in the manual leads to a file, and to a heading in it") {
            for (page in pages) {
                for (link in Regex("""]\(([^)#]*)#?([^)]*)\)""").findAll(page.readText())) {
                    val (path, anchor) = link.destructured
                    val target = if (path.isEmpty()) page else page.resolveSibling(path)
                    withClue("${page.name}: ${link.value}") {
                        target.exists() shouldBe true
                        if (anchor.isNotEmpty()) {
                            target.readLines().filter { it.startsWith("#") }
                                .map { it.trimStart('#', ' ').lowercase().replace(' ', '-') } shouldContainElement
                                anchor
                        }
                    }
                }
            }
        }

        test("the first screen") {
            val ids = concurrentLongSetOf()
            val (seen, added) = ids.ingest(flowOf(1L, 2L, 2L, 3L)) // in parallel batches: 4 seen, 3 added
            check(3 in ids)
            seen to added shouldBe (4L to 3L)
        }

        test("maps") {
            val visits = concurrentLongLongMapOf()
            visits.ingestCounts(flowOf(7L, 7L, 8L)) // 7 to 2, and 8 to 1
            visits[9] = 5
            val counts = visits.getEach(longArrayOf(7, 9, 10), fallback = 0) // 2, 5 and 0
            val top = visits.mostFrequent(10) // 9 to 5, 7 to 2, and 8 to 1
            counts shouldBe longArrayOf(2, 5, 0)
            top shouldBe listOf(9L to 5L, 7L to 2L, 8L to 1L)
        }

        test("ingest, and which keys are new") {
            val ids = concurrentLongSetOf()
            val (seen, added) = ids.ingest(flowOf(1L, 2L, 2L, 3L)) // 4 seen, 3 added
            val fresh = flowOf(3L, 4L, 5L, 4L).distinctIn(ids).toList() // 4 and 5
            Triple(seen, added, fresh) shouldBe Triple(4L, 3L, listOf(4L, 5L))
        }

        test("values that are loaded once") {
            val names = RobinHoodLongMap<String>()
            val name = names.getOrLoad(7) { id -> "user $id".also { delay(1) } } // other callers for 7 suspend
            name shouldBe "user 7"
        }

        test("events") {
            data class Event(val id: UUID, val text: String)
            val events = flowOf(Event(UUID(0, 1), "ok"), Event(UUID(0, 1), "again"), Event(UUID(0, 2), "bad"))
            val handle = { event: Event -> check(event.text == "ok") }
            val recent = ExpiringUuidSet(Duration.ofMinutes(10))
            events.distinctIn(recent) { it.id }.collect { event ->
                runCatching { handle(event) }.onFailure { recent -= event.id } // so that it may come again
            }
            listOf(UUID(0, 1) in recent, UUID(0, 2) in recent) shouldBe listOf(true, false)
        }

        test("batches") {
            val ids = concurrentLongSetOf()
            val pages = flow { repeat(50) { page -> emit(LongArray(1_000) { page * 500L + it }) } }
            val result = ids.ingestBatches(pages, parallelism = 2) { check(it.added <= it.seen) }
            result shouldBe IngestResult(50_000, 25_500)
        }

        test("operators") {
            val ids = concurrentLongSetOf(1, 2)
            ids += 3
            ids -= longArrayOf(1, 2)
            var sum = 0L
            for (id in ids) sum += id // no boxing
            check(3 in ids)
            val both = ids intersect concurrentLongSetOf(3, 4) // a new set; so are union and subtract
            sum shouldBe 3
            both.asSequence().toList() shouldBe listOf(3L)
        }
    })
