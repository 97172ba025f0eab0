package dev.sherwood.coroutines

import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.random.Random

class OperatorsSpec :
    FunSpec({
        test("union, intersect and subtract give new sets, whichever side is larger") {
            val (small, large) = concurrentLongSetOf(1, 2) to concurrentLongSetOf(2, 3, 4)
            listOf(small union large, large union small).map { it.sorted() }.distinct() shouldBe
                listOf(listOf(1L, 2, 3, 4))
            listOf(small intersect large, large intersect small).map { it.sorted() }.distinct() shouldBe
                listOf(listOf(2L))
            listOf(small subtract large, large subtract small, small subtract small).map { it.sorted() } shouldBe
                listOf(listOf(1L), listOf(3L, 4), emptyList())
            listOf(small.size(), large.size()) shouldBe listOf(2L, 3L)
        }

        test("a sequence scans anew each time") {
            val set = concurrentLongSetOf(1)
            val (longs, names) = concurrentLongLongMapOf(1L to 2L) to concurrentLongMapOf(1L to "one")
            val sequences = listOf(set.asSequence(), longs.asSequence(), names.asSequence())
            sequences.map { it.toList() } shouldBe listOf(listOf(1L), listOf(1L to 2L), listOf(1L to "one"))
            listOf(set::clear, longs::clear, names::clear).forEach { it() }
            sequences.sumOf { it.count() } shouldBe 0
        }

        test("mostFrequent agrees with a sort of all the entries, ties included") {
            val random = Random(1)
            val entries = List(500) { random.nextLong() to random.nextLong(-5, 30) }
            val map = concurrentLongLongMapOf().apply { asMap().putAll(entries) }
            val sorted = entries.sortedWith(compareBy({ -it.second }, { it.first }))
            for (count in listOf(0, 1, 10, 500, Int.MAX_VALUE)) map.mostFrequent(count) shouldBe sorted.take(count)
            shouldThrow<IllegalArgumentException> { map.mostFrequent(-1) }.message shouldContain "-1"
        }
    })
