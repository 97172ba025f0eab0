package dev.sherwood.benchmarks

import com.github.benmanes.caffeine.cache.Cache
import dev.sherwood.benchmarks.contenders.Ids
import dev.sherwood.benchmarks.contenders.TextContender
import dev.sherwood.benchmarks.contenders.UuidContender
import dev.sherwood.benchmarks.contenders.WindowContender
import dev.sherwood.benchmarks.workloads.Draws
import dev.sherwood.benchmarks.workloads.EventStream
import dev.sherwood.benchmarks.workloads.TextBenchmark
import dev.sherwood.benchmarks.workloads.TextJob
import dev.sherwood.benchmarks.workloads.TextJobBenchmark
import dev.sherwood.benchmarks.workloads.UuidBenchmark
import dev.sherwood.robinhood.ExpiringLongSet
import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.ExpiringUuidSet
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.longs.shouldBeInRange
import io.kotest.matchers.shouldBe

class EventWorkloadSpec :
    FunSpec({
        test("both sets of UUIDs give the same answers to one sequence of draws") {
            UuidContender.entries.map { entrant ->
                val benchmark = UuidBenchmark().apply {
                    contender = entrant
                    space = 5000
                    fill()
                }
                val draws = Draws()
                List(20) { benchmark.operate(draws) }
            }.distinct().size shouldBe 1
        }

        test("the sets of strings give the same answers to one sequence of draws, and count each job's keys alike") {
            for (kind in listOf("long", "short", "held")) {
                (TextContender.entries - TextContender.LUCENE).map { entrant ->
                    val benchmark = TextBenchmark().apply {
                        contender = entrant
                        space = 2000
                        strings = kind
                        fill()
                    }
                    Draws().let { draws -> List(5) { benchmark.operate(draws) } }
                }.distinct().size shouldBe 1
            }
            for (each in TextJob.entries) {
                for (entrant in listOf(
                    TextContender.ROBINHOOD,
                    if (each ==
                        TextJob.COLUMN
                    ) {
                        TextContender.LUCENE
                    } else {
                        TextContender.JDK
                    },
                )) {
                    TextJobBenchmark().apply {
                        contender = entrant
                        job = each
                        keys = 5000
                        prepare()
                    }.work()
                }
            }
        }

        test("every contender lets each new key of a stream through, and keeps about one window of them") {
            for (contender in WindowContender.entries) {
                for (ids in Ids.entries) {
                    val held = when (val set = EventStream(20_000).run(contender, ids, 2, 0).subject) {
                        is ExpiringLongSet -> set.apply { purge() }.size()
                        is ExpiringUuidSet -> set.apply { purge() }.size()
                        is ExpiringStringSet -> set.apply { purge() }.size()
                        else -> (set as Cache<*, *>).asMap().keys.sumOf { _ -> 1L }
                    }
                    held shouldBeInRange 19_000L..23_000L
                }
            }
        }
    })
