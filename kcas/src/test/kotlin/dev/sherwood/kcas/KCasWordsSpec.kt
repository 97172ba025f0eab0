package dev.sherwood.kcas

import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.random.Random

private val extremes = listOf(KCasWords.MIN_VALUE, -1, 0, 1, Long.MAX_VALUE)

class KCasWordsSpec :
    FunSpec({
        afterTest { descriptorsInUse() shouldBe 0 }

        test("a single word is set only if it has the expected value") {
            val words = wordsOf(5, 6)
            KCasWords.compareAndSet(words, 1, 6, 7) shouldBe false
            KCasWords.compareAndSet(words, 1, 5, 7) shouldBe true
            words.values() shouldBe listOf(7L, 6L)
            KCasWords.peek(words, 1) shouldBe 7
        }

        test("one reference changes only if it and its guard are as expected") {
            val (words, references) = longArrayOf(0, 5) to arrayOf<Any?>(null, "old")
            fun change(expected: Any, guard: Long) =
                KCasWords.compareAndSetIf(references, 1, expected, "new", words, 1, guard)
            listOf(change("old", 4), change("other", 5), references[1]) shouldBe listOf(false, false, "old")
            listOf(change("old", 5), references[1], words[1]) shouldBe listOf(true, "new", 5L)
            shouldThrow<IllegalArgumentException> { change("new", Long.MIN_VALUE) }
            shouldThrow<IndexOutOfBoundsException> { KCasWords.compareAndSetIf(references, 0, null, "", words, 1, 5) }
        }

        for (route in Route.entries) {
            test("$route: every word changes, or none does, whichever one differs") {
                val words = wordsOf(1, 2, 3, 4)
                for (wrong in 1..4) {
                    words.commit(route) { for (i in 1..4) add(i, if (i == wrong) 9 else i.toLong(), 0) } shouldBe false
                    words.raw() shouldBe listOf(1L, 2L, 3L, 4L)
                }
                words.commit(route) { for (i in listOf(3, 1, 4)) add(i, i.toLong(), 10L * i) } shouldBe true
                words.raw() shouldBe listOf(10L, 2L, 30L, 40L)
            }

            test("$route: each compare-only word is compared") {
                val words = wordsOf(0, 0, 0, 0)
                fun guarded(wrong: Int) = words.commit(route) {
                    add(4, 0, 1)
                    for (i in 1..3) (if (i == wrong) 9L else 0L).let { add(i, it, it) }
                }
                (1..3).map(::guarded) shouldBe listOf(false, false, false)
                guarded(wrong = 0) shouldBe true
                words.raw() shouldBe listOf(0L, 0L, 0L, 1L)
            }

            test("$route: an operation of no words succeeds") {
                wordsOf().commit(route) {} shouldBe true
            }

            test("$route: the extreme values behave as any other") {
                for (from in extremes) {
                    for (to in extremes) {
                        val words = wordsOf(from, from, from)
                        words.commit(route) { for (i in 1..2) add(i, from, to) } shouldBe true
                        KCasWords.compareAndSet(words, 3, from, to) shouldBe true
                        words.values() shouldBe listOf(to, to, to)
                    }
                }
            }

            test("$route: random operations over several arrays agree with plain arrays") {
                val random = Random(1)
                val arrays = List(3) { LongArray(1 + 70) }
                val model = List(3) { LongArray(1 + 70) }
                val cells = arrays.indices.flatMap { array -> (1..70).map { array to it } }
                repeat(scaled(2_000)) {
                    val home = random.nextInt(arrays.size)
                    val named = cells.shuffled(random).take(1 + random.nextInt(if (random.nextBoolean()) 4 else 100))
                    val wrong = named.random(random).takeIf { random.nextInt(3) == 0 }
                    arrays[home].commit(route) {
                        for (cell in named) {
                            val (array, index) = cell
                            val from = model[array][index] + if (cell == wrong) 1 else 0
                            val to = from + random.nextInt(2)
                            if (array == home) add(index, from, to) else add(arrays[array], index, from, to)
                            if (wrong == null) model[array][index] = to
                        }
                    } shouldBe (wrong == null)
                    arrays.map { it.raw() } shouldBe model.map { it.raw() }
                }
            }

            test("$route: references in a bare array change with the words, and compare by identity") {
                val (words, references) = LongArray(2) to arrayOf<Any?>(null, "old")
                fun change(expected: Any, number: Long) = words.commit(route) {
                    add(references, 1, expected, null)
                    add(1, number, number + 1)
                }
                listOf(change(StringBuilder("old").toString(), 0), change("old", 1)) shouldBe listOf(false, false)
                KCasWords.get(references, 1) shouldBe "old"
                listOf(change("old", 0), KCasWords.get(references, 1), words[1]) shouldBe listOf(true, null, 1L)
            }

            test("$route: an array that could not hold a mark is refused, and so is its first element") {
                val words = LongArray(2)
                shouldThrow<IllegalArgumentException> { words.commit(route) { add(arrayOf("", ""), 1, "", "") } }
                    .message shouldContain "String[]"
                shouldThrow<IndexOutOfBoundsException> {
                    words.commit(route) { add(arrayOfNulls<Any>(2), 0, null, "") }
                }
            }

            test("$route: an operation may name 50,000 words in any order") {
                withPool(1) {
                    val words = LongArray(1 + 50_000)
                    val order = (1..50_000).shuffled(Random(2))
                    val wrong = order.last()
                    words.commit(route) { order.forEach { add(it, if (it == wrong) 1 else 0, 7) } } shouldBe false
                    words.raw().toSet() shouldBe setOf(0L)
                    words.commit(route) { order.forEach { add(it, 0, it.toLong()) } } shouldBe true
                    words.raw() shouldBe (1..50_000L).toList()
                }
            }
        }
    })
