package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.TextContender
import dev.sherwood.benchmarks.measure.WholeRows
import dev.sherwood.benchmarks.workloads.BATCH
import dev.sherwood.benchmarks.workloads.BatchLookupBenchmark
import dev.sherwood.benchmarks.workloads.Chore
import dev.sherwood.benchmarks.workloads.Crew
import dev.sherwood.benchmarks.workloads.Draws
import dev.sherwood.benchmarks.workloads.Gauge
import dev.sherwood.benchmarks.workloads.Laps
import dev.sherwood.benchmarks.workloads.LongPauseBenchmark
import dev.sherwood.benchmarks.workloads.MissBenchmark
import dev.sherwood.benchmarks.workloads.MixedBenchmark
import dev.sherwood.benchmarks.workloads.ReplayBenchmark
import dev.sherwood.benchmarks.workloads.SkewedBenchmark
import dev.sherwood.benchmarks.workloads.TextPauseBenchmark
import dev.sherwood.benchmarks.workloads.Trace
import dev.sherwood.benchmarks.workloads.fill
import dev.sherwood.benchmarks.workloads.keyAt
import dev.sherwood.benchmarks.workloads.nextDraw
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.doubles.plusOrMinus
import io.kotest.matchers.doubles.shouldBeLessThanOrEqual
import io.kotest.matchers.longs.shouldBeInRange
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.concurrent.CountDownLatch
import java.util.concurrent.atomic.AtomicBoolean

private const val SPACE = 1 shl 14

private fun mixed(contender: Contender, load: Int, updates: Int) = MixedBenchmark().also {
    it.contender = contender
    it.space = SPACE
    it.load = load
    it.updates = updates
    it.fill()
    it.weigh()
}

class WorkloadSpec :
    FunSpec({
        test("keys are distinct, never negative, and use each of 63 bits evenly") {
            val keys = List(100_000) { keyAt(it.toLong()) }
            keys.toSet().size shouldBe keys.size
            keys.count { it < 0 } shouldBe 0
            for (bit in 0..62) keys.count { it shr bit and 1L == 1L } / 1e5 shouldBe (0.5 plusOrMinus 0.01)
        }

        for ((load, updates) in listOf(20 to 10, 80 to 20, 50 to 100)) {
            test("$updates% updates replace the keys and hold a load of $load%") {
                val benchmark = mixed(Contender.ROBINHOOD, load, updates)
                val held = benchmark.set.size().toInt()
                val draws = Draws()
                val successes = (1..1000).sumOf { benchmark.operate(draws) }

                val share = load / 100.0
                benchmark.set.size().toDouble() / SPACE shouldBe (share plusOrMinus 0.015)
                val survivors = benchmark.set.countPresent(LongArray(held) { keyAt(it.toLong()) })
                survivors.toDouble() / held shouldBe (share plusOrMinus 0.03)
                val expected = (1 - updates / 100.0) * share + updates / 100.0 * 2 * share * (1 - share)
                successes / (1000.0 * BATCH) shouldBe (expected plusOrMinus 0.01)
            }
        }

        test("equal adds and removes take the load to 50%") {
            val benchmark = mixed(Contender.ROBINHOOD, 80, 100).apply { drift = true }.apply { weigh() }
            val draws = Draws()
            repeat(200) { benchmark.operate(draws) }
            benchmark.set.size().toDouble() / SPACE shouldBe (0.5 plusOrMinus 0.015)
        }

        test("skewed keys follow Zipf's law, and missing keys are outside the space") {
            val draws = generateSequence(1L, ::nextDraw).take(200_000).toList()
            val skewed = SkewedBenchmark().apply { space = SPACE }.apply { tabulate() }
            val ranks = List(SPACE) { keyAt(it.toLong()) }.withIndex().associate { it.value to it.index }
            val drawn = draws.map { ranks.getValue(skewed.keyFor(it, SPACE)) }
            val weights = List(SPACE) { Math.pow(it + 1.0, -0.99) }
            for (top in listOf(1, 10, 1000)) {
                drawn.count { it < top } / 2e5 shouldBe (weights.take(top).sum() / weights.sum() plusOrMinus 0.015)
            }
            draws.count { MissBenchmark().keyFor(it, SPACE) in ranks } shouldBe 0
        }

        test("a held set has the slots of the space, and probes as far as the paper's table does") {
            val (ours, theirs) = listOf(Contender.ROBINHOOD_HELD, Contender.PAPER).map { mixed(it, 60, 10).set }
            Anatomy(ours.subject as ConcurrentLongSet).homeSlots shouldBeInRange SPACE - 128L..SPACE
            for (set in listOf(ours, theirs)) set.meanProbeLength()!! shouldBe (1.75 plusOrMinus 0.15)
        }

        test("every contender answers the mixed workload alike") {
            Contender.entries.map { contender ->
                val benchmark = mixed(contender, 60, 50)
                val draws = Draws()
                List(100) { benchmark.operate(draws) } to benchmark.set.size()
            }.toSet() shouldHaveSize 1
        }

        test("every contender finds the same keys in batches, as often as the load says") {
            val answers = Contender.entries.map { contender ->
                val benchmark = BatchLookupBenchmark().also {
                    it.contender = contender
                    it.space = SPACE
                    it.load = 60
                    it.fill()
                }
                val draws = Draws()
                List(50) { benchmark.lookUp(draws) }
            }
            answers.toSet() shouldHaveSize 1
            answers.first().average() / BATCH shouldBe (0.6 plusOrMinus 0.01)
        }

        test("threads that share a fill add each key once, at either of a contender's settings") {
            for (set in Contender.entries.filter { it.isThreadSafe }.flatMap { listOf(it.fast(0), it.lean()) }) {
                Crew(3).use { set.fill(20_001, it) } shouldBe 20_001
                set.countPresent(LongArray(30_000) { keyAt(it.toLong()) }) shouldBe 20_001
            }
        }

        test("a crew has settled only when a job that lingers after its result has ended") {
            Crew(3).use { crew ->
                val (result, ended) = CountDownLatch(1) to AtomicBoolean()
                crew.dispatcher.executor.execute {
                    result.countDown()
                    Thread.sleep(200)
                    ended.set(true)
                }
                result.await()
                crew.settle()
                ended.get() shouldBe true
            }
        }

        test("every entrant of a row of whole sets deals with each key once") {
            for ((row, entrant) in WholeRows.full.flatMap { row -> row.entrants.map { row to it as Contender } }) {
                val chore = row.parameters["chore"] as Chore
                chore.prepare(entrant, LongArray(70_001) { keyAt(it.toLong()) }, 2)().toLong() shouldBe 70_001
            }
        }

        test("a service replaces its oldest keys, and reads its three pauses") {
            val longs = LongPauseBenchmark().apply { contender = Contender.BOOKKEEPER }
            for (benchmark in listOf(longs, TextPauseBenchmark().apply { contender = TextContender.ROBINHOOD })) {
                benchmark.apply { keys = 5000 }.apply { operations = 16_000 }.apply { fill() }.serve()
                benchmark.set.size() shouldBe 5000
                benchmark.set.countPresent(LongArray(5000) { keyAt(it + 2250L) }) shouldBe 5000
                Gauge.readings.keys shouldBe setOf("total", "longest", "slowest")
                Gauge.readings.getValue("longest") shouldBeLessThanOrEqual Gauge.readings.getValue("total")
            }
        }

        test("a contender objects to exactly the keys that it cannot hold") {
            for (contender in Contender.entries) {
                for (key in listOf(Long.MIN_VALUE, -1, 0, Long.MAX_VALUE)) {
                    val holds = runCatching { contender.lean().run { add(key) && contains(key) } }.getOrDefault(false)
                    (contender.objectionTo(key) == null) shouldBe holds
                }
            }
        }

        test("a replay fails if the contender's count is not the expected one") {
            val trace = Trace().apply {
                distinct = 3000
                threads = 2
                load()
            }
            val benchmark = ReplayBenchmark().apply { contender = Contender.JDK }
            benchmark.ingest(trace)
            trace.distinct = 3001
            shouldThrow<IllegalStateException> { benchmark.ingest(trace) }.message shouldContain
                "3000 distinct keys, not 3001"
            trace.dismiss()
        }

        test("the slowest lap leaves out the collector's time, and only in the lap that it fell in") {
            var nanos = 0L
            var collected = 500L
            val laps = Laps({ nanos }, { collected })
            fun slowestAfter(micros: Long, pausedMillis: Long): Long {
                nanos += micros * 1000
                collected += pausedMillis
                laps.lap()
                return laps.slowestNanos / 1000
            }
            slowestAfter(5, 0) shouldBe 5
            slowestAfter(40_900, 40) shouldBe 5
            slowestAfter(3000, 0) shouldBe 3000
            slowestAfter(50_000, 39) shouldBe 10_000
            laps.slowestRawNanos shouldBe 50_000_000
        }
    })
