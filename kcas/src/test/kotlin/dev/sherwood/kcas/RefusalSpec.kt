package dev.sherwood.kcas

import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain

private val illegalValues = listOf(KCasWords.MIN_VALUE - 1, Long.MIN_VALUE)

class RefusalSpec :
    FunSpec({
        afterTest { descriptorsInUse() shouldBe 0 }

        test("a value out of range is refused by name, and nothing changes") {
            val words = wordsOf(0, 0)
            for (bad in illegalValues) {
                for ((from, to) in listOf(bad to 0L, 0L to bad)) {
                    listOf(
                        { KCasWords.compareAndSet(words, 2, from, to) },
                        { words.commit { add(1, 0, 1).also { add(2, from, to) } } },
                        { words.commit { add(1, 0, 1).also { add(words, 2, from, to) } } },
                    ).forEach { shouldThrow<IllegalArgumentException>(it).message shouldContain "$bad" }
                }
            }
            words.raw() shouldBe listOf(0L, 0L)
        }

        test("an index that is not a word's is refused by name, and nothing changes") {
            val words = wordsOf(0, 0)
            val longer = LongArray(9)
            for (bad in listOf(-1, 0, 3, Int.MAX_VALUE)) {
                listOf(
                    { KCasWords.compareAndSet(words, bad, 0, 1) },
                    { words.commit { add(1, 0, 1).also { add(bad, 0, 1) } } },
                    { longer.commit { add(1, 0, 1).also { add(words, bad, 0, 1) } } },
                ).forEach { shouldThrow<IndexOutOfBoundsException>(it).message shouldContain "index $bad" }
            }
            for (outside in listOf(-1, 3)) {
                shouldThrow<IndexOutOfBoundsException> { KCasWords.get(words, outside) }
                shouldThrow<IndexOutOfBoundsException> { KCasWords.peek(words, outside) }
            }
            (words + longer).toSet() shouldBe setOf(0L)
        }

        test("a word named twice is refused, whatever its entries say and however many lie between") {
            val changes = listOf(0L to 0L, 0L to 1L, 1L to 1L, 1L to 2L)
            for (between in listOf(0, 1, 62, 63, 200)) {
                for ((first, second) in changes.flatMap { a -> changes.map { a to it } }) {
                    val words = LongArray(2 + between)
                    shouldThrow<IllegalArgumentException> {
                        words.commit {
                            add(1, first.first, first.second)
                            repeat(between) { add(2 + it, 0, 1) }
                            add(words, 1, second.first, second.second)
                        }
                    }.message shouldContain "twice"
                    words.raw().toSet() shouldBe setOf(0L)
                }
            }
        }

        test("the largest operation succeeds, and one more word is refused") {
            withPool(1) {
                val most = 1 shl 20
                val words = LongArray(most + 2)
                shouldThrow<IllegalArgumentException> {
                    words.commit { for (i in 1..most + 1) add(i, 0, 1) }
                }.message shouldContain "at most $most"
                words.commit { for (i in 1..most) add(i, 0, 1) } shouldBe true
                words.sum() shouldBe most.toLong()
            }
        }
    })
