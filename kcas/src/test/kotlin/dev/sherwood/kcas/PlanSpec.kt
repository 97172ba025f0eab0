package dev.sherwood.kcas

import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs

class PlanSpec :
    FunSpec({
        afterTest { descriptorsInUse() shouldBe 0 }

        test("a plan is called once, with what was passed to commit, even if its operation needs help") {
            val words = wordsOf(0)
            val calls = mutableListOf<Triple<LongArray, Int, List<Long>>>()
            KCasWords.commit(words, -7, Long.MIN_VALUE, 2, 3) { entries, array, index, a, b, c ->
                entries.add(1, 0, 1)
                Route.HELPING.steer(entries)
                calls.add(Triple(array, index, listOf(a, b, c)))
            } shouldBe true
            calls shouldBe listOf(Triple(words, -7, listOf(Long.MIN_VALUE, 2, 3)))
        }

        test("a plan that declines or throws changes nothing, then or in the next operation") {
            val words = wordsOf(0, 0)
            KCasWords.commit(words, 0, 0, 0, 0) { entries, _, _, _, _, _ ->
                false.also { entries.add(1, 0, 1) }
            } shouldBe
                false
            val failures = listOf(IllegalStateException(), OutOfMemoryError(), StackOverflowError())
            for (thrown in failures) {
                shouldThrow<Throwable> {
                    words.commit {
                        add(words, 1, 0, 1)
                        throw thrown
                    }
                } shouldBeSameInstanceAs thrown
            }
            words.commit { add(2, 0, 1) } shouldBe true
            words.raw() shouldBe listOf(0L, 1L)
        }

        test("a plan that catches a refusal goes on without that entry") {
            val words = wordsOf(0, 0)
            words.commit {
                shouldThrow<IllegalArgumentException> { add(1, 0, Long.MIN_VALUE) }
                add(2, 0, 1)
            } shouldBe true
            words.raw() shouldBe listOf(0L, 1L)
        }

        test("an operation inside a plan takes effect first, and on its own") {
            val words = wordsOf(0, 0)
            words.commit {
                add(1, 0, 1)
                words.commit { add(1, 0, 5) } shouldBe true
                add(2, 0, 1)
            } shouldBe false
            words.raw() shouldBe listOf(5L, 0L)
        }

        test("entries refuse a call after their plan has returned or thrown") {
            val words = wordsOf(0)
            val leaked = mutableListOf<KCasWords.Entries>()
            words.commit { leaked.add(this) }
            shouldThrow<IllegalStateException> { words.commit { leaked.add(this).also { error("plan") } } }
            for (entries in leaked) {
                shouldThrow<IllegalStateException> { entries.add(1, 0, 1) }.message shouldContain "plan"
                shouldThrow<IllegalStateException> { entries.add(words, 1, 0, 1) }
            }
            words.commit {} shouldBe true
            words.raw() shouldBe listOf(0L)
        }

        test("entries refuse another thread during their plan") {
            val words = wordsOf(0, 0)
            words.commit {
                shouldThrow<IllegalStateException> { onAnotherThread { add(1, 0, 1) } }
                add(2, 0, 1)
            } shouldBe true
            words.raw() shouldBe listOf(0L, 1L)
        }

        test("leaked entries cannot add to another thread's operation that reuses their descriptor") {
            withPool(1) {
                val words = wordsOf(0, 0)
                val leaked = mutableListOf<KCasWords.Entries>()
                onAnotherThread { words.commit { leaked.add(this) } }
                words.commit {
                    this shouldBeSameInstanceAs leaked.single()
                    shouldThrow<IllegalStateException> { onAnotherThread { leaked.single().add(words, 1, 0, 1) } }
                    add(2, 0, 1)
                } shouldBe true
                words.raw() shouldBe listOf(0L, 1L)
            }
        }
    })
