package dev.sherwood.benchmarks

import com.github.benmanes.caffeine.cache.Cache
import dev.sherwood.benchmarks.contenders.UuidContender
import dev.sherwood.benchmarks.contenders.WindowContender
import dev.sherwood.benchmarks.workloads.Draws
import dev.sherwood.benchmarks.workloads.EventStream
import dev.sherwood.benchmarks.workloads.UuidBenchmark
import dev.sherwood.robinhood.ExpiringLongSet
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

        test("every contender lets each new key of a stream through, and keeps about one window of them") {
            for (contender in WindowContender.entries) {
                for (uuids in listOf(false, true)) {
                    val held = when (val set = EventStream(20_000).run(contender, uuids, 2, 0).subject) {
                        is ExpiringLongSet -> set.apply { purge() }.size()
                        is ExpiringUuidSet -> set.apply { purge() }.size()
                        else -> (set as Cache<*, *>).asMap().keys.sumOf { _ -> 1L }
                    }
                    held shouldBeInRange 19_000L..23_000L
                }
            }
        }
    })
