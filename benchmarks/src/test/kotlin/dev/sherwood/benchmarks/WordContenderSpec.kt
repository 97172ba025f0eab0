package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.contenders.Role
import dev.sherwood.benchmarks.contenders.WordContender
import dev.sherwood.benchmarks.workloads.Crew
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe

class WordContenderSpec :
    FunSpec({
        for (contender in WordContender.entries) {
            test("${contender.label} loses no increment") {
                val threads = if (contender.role == Role.CONTROL) 1 else 4
                val counters = contender.counters(2048)
                val indexes = intArrayOf(1029, 3, 5, 2000)
                Crew(threads).use { crew ->
                    crew.onEachThread {
                        counters.incrementer(indexes.clone()).let { add -> repeat(5_000) { add.run() } }
                    }
                }
                List(2048, counters::get) shouldBe List(2048) { if (it in indexes) threads * 5_000L else 0L }
            }
        }
    })
