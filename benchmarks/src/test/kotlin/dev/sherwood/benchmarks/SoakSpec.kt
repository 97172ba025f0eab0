package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.cli.execute
import dev.sherwood.benchmarks.soak.Soaked
import dev.sherwood.benchmarks.soak.Tide
import dev.sherwood.benchmarks.workloads.Crew
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.PrintWriter
import java.io.StringWriter
import java.util.concurrent.ConcurrentHashMap

private const val VICTIM = 500L

/** A set that is right but for one fault, which touches one key. */
private fun faulty(fault: String): Soaked {
    val keys = ConcurrentHashMap.newKeySet<Long>()
    fun strikes(kind: String, key: Long) = kind == fault && key == VICTIM
    return Soaked(
        fault,
        { key, _ -> strikes("loses an add", key) || keys.add(key) },
        { if (strikes("keeps a removed key", it)) it in keys else keys.remove(it) },
        { it in keys },
        { action ->
            for (key in keys.toSet()) {
                if (!strikes("hides a key from scans", key)) action(key)
                if (strikes("shows a key twice", key)) action(key)
            }
        },
        { keys.size + if (fault == "miscounts") 1L else 0L },
    )
}

class SoakSpec :
    FunSpec({
        test("a round takes every collection through a tide") {
            val out = StringWriter()
            val keys = depth(1000, 4000)
            val args = listOf("soak", "--minutes", "0", "--keys", "$keys", "--threads", "4")
            execute(args, PrintWriter(out, true), PrintWriter(StringWriter())) shouldBe 0
            "$out" shouldContain "operations: ${12 * 9 * keys} on 4 threads"
        }

        test("a sound set passes") {
            Crew(1).use { Tide(faulty("none"), 0, 1000, 1).run(it) } shouldBe 9000
        }

        for (fault in listOf(
            "loses an add",
            "keeps a removed key",
            "hides a key from scans",
            "shows a key twice",
            "miscounts",
        )) {
            test("a set that $fault fails") {
                shouldThrow<IllegalStateException> { Crew(1).use { Tide(faulty(fault), 0, 1000, 1).run(it) } }
            }
        }
    })
