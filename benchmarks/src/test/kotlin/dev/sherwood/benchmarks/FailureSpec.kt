package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.workloads.Crew
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.io.File
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicBoolean

/** Only so that a hang fails the build instead of stopping it. */
private const val PATIENCE_MINUTES = 5L

/** Runs the command line in a JVM of its own with a small heap, and leaves no process behind. */
private fun <T> inNewJvm(words: String, log: File, use: (Process) -> T): T {
    val java = listOf("${System.getProperty("java.home")}/bin/java", "-cp", System.getProperty("java.class.path"))
    val flags = listOf("-Xmx16m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Djmh.ignoreLock=true")
    val process = ProcessBuilder(java + flags + "dev.sherwood.benchmarks.cli.MainKt" + words.split(" "))
        .directory(log.parentFile).redirectError(log).start()
    try {
        return use(process)
    } finally {
        process.descendants().forEach { it.destroyForcibly() }
        process.destroyForcibly()
    }
}

/** An orphan that has ended stays listed until something reaps it, which in a container may be never. */
private fun ProcessHandle.isRunning() = isAlive && info().command().isPresent

class FailureSpec :
    FunSpec({
        val folder = tempdir()
        val log = folder.resolve("log")

        test("a crew fails with its first worker that does, and does not wait for the others") {
            val (isFirst, never) = AtomicBoolean(true) to CountDownLatch(1)
            val error = OutOfMemoryError("planted")
            shouldThrow<OutOfMemoryError> {
                Crew(3).use { it.onEachThread { if (isFirst.getAndSet(false)) throw error else never.await() } }
            } shouldBeSameInstanceAs error
            never.countDown()
        }

        val race = "race --rows load60 --contenders jdk"
        for (words in depth(listOf(race), listOf(race, "race --rows growth --contenders jdk"))) {
            test("$words fails if the heap is too small, and asks for a larger one") {
                val outcome = command("$words --heap 24m --out", folder)
                outcome.status shouldBe 1
                outcome.err shouldContain "failed for jdk: out of memory; give a larger heap with --heap"
            }
        }

        test("jmh asks for a larger heap too, when the threads are a dispatcher's") {
            val outcome = command("jmh Ingest -p contender=JDK -p keys=5000000 -jvmArgs -Xmx24m -o", log)
            outcome.status shouldBe 1
            outcome.err shouldContain "out of memory; give a larger heap with -jvmArgsAppend"
        }

        val soak = "soak --keys 100000000 --threads 3"
        for (words in depth(listOf(soak), listOf(soak, "replay --count-only many"))) {
            test("$words fails if its own heap is too small, and asks for a larger one") {
                if ("many" in words) {
                    folder.resolve("many").printWriter().use { out -> repeat(2_000_000) { out.println(it) } }
                }
                inNewJvm(words, log) { it.onExit().get(PATIENCE_MINUTES, TimeUnit.MINUTES).exitValue() } shouldBe 1
                log.readText() shouldContain "give a larger heap with -Xmx in JDK_JAVA_OPTIONS"
            }
        }

        test("a fork's crash is shown with its report") {
            val report = folder.resolve("crash.log")
            val crash = "--jvm-arg=-XX:+CrashOnOutOfMemoryError --jvm-arg=-XX:-CreateCoredumpOnCrash"
            val outcome = command("$race --heap 24m $crash --out", folder, "--jvm-arg=-XX:ErrorFile=$report")
            outcome.status shouldBe 1
            outcome.err shouldContain "# A fatal error has been detected"
            outcome.err shouldContain "# $report"
        }

        test("a fork ends when the command that started it is killed") {
            inNewJvm("jmh Limit -p space=16 -t 1 -wi 0 -i 1 -r 60m", log) { parent ->
                // The fork has this written as it begins its hour, in which it does not talk to its parent.
                val output = generateSequence { parent.inputStream.read().takeIf { it >= 0 }?.toChar() }
                output.windowed("Iteration".length).any { it.joinToString("") == "Iteration" } shouldBe true
                val fork = parent.children().toList().single()
                try {
                    parent.destroyForcibly()
                    val deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(PATIENCE_MINUTES)
                    while (fork.isRunning() && System.nanoTime() < deadline) Thread.sleep(20)
                    fork.isRunning() shouldBe false
                } finally {
                    fork.destroyForcibly()
                }
            }
        }

        test("jmh gives the mean of a reading over iterations and forks, and not the sum") {
            val csv = folder.resolve("readings.csv")
            val words = "jmh SmallSet -p keys=0 -p contender=JDK -i 2 -f ${depth(1, 3)} -rf csv -rff"
            command(words, csv, "-o", log).status shouldBe 0
            // A view of 24 bytes on a map of 64.
            csv.readLines().single { ":reading" in it } shouldContain Regex(",\"?88[.,]0+\"?,")
        }
    })
