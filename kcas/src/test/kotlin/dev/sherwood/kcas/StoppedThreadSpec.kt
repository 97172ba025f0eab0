package dev.sherwood.kcas

import dev.sherwood.kcas.Descriptor.FAILED
import dev.sherwood.kcas.Descriptor.HELPED
import dev.sherwood.kcas.Descriptor.OPEN
import dev.sherwood.kcas.Descriptor.SUCCEEDED
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.longs.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs

private fun FunSpec.staged(name: String, body: () -> Unit) = test(name) { withPool(1) { onAnotherThread(body = body) } }

private fun setBoth(words: LongArray, from: Long = 0, to: Long = 1) =
    StoppedOwner(words) { for (i in 1..2) add(i, from, to) }

/** Schedules laid out step by step, which reaches those that are too deep for a model checker's budget. */
class StoppedThreadSpec :
    FunSpec({
        staged("a peek shows that an operation is in progress, and leaves it alone") {
            val words = wordsOf(0, 0)
            val owner = setBoth(words).attempting(marked = 1)
            KCasWords.peek(words, 1) shouldBeLessThan KCasWords.MIN_VALUE
            owner.state shouldBe OPEN
        }

        staged("a reader aborts a stopped attempt before it uses the old value") {
            val words = wordsOf(0, 0)
            val owner = setBoth(words).attempting(marked = 2)
            KCasWords.get(words, 2) shouldBe 0
            owner.state shouldBe FAILED
        }

        staged("a reader finishes a stopped operation that asked for help") {
            val words = wordsOf(0, 0)
            val owner = setBoth(words).askingForHelp(acquired = 1)
            words.values() shouldBe listOf(1L, 1L)
            owner.state shouldBe SUCCEEDED
        }

        staged("a reader fails a stopped operation whose later word differs") {
            val words = wordsOf(0, 0)
            val owner = setBoth(words).askingForHelp(acquired = 1)
            KCasWords.compareAndSet(words, 2, 0, 7) shouldBe true
            words.values() shouldBe listOf(0L, 7L)
            owner.state shouldBe FAILED
        }

        val stops = mapOf<String, Pair<Long, StoppedOwner.() -> Unit>>(
            "in its attempt" to (0L to { attempting(2) }),
            "after its attempt won" to (1L to { attempting(2).decided(SUCCEEDED) }),
            "after it asked for help" to (1L to { askingForHelp(1) }),
            "after it was helped to win" to (1L to { askingForHelp(2).decided(SUCCEEDED) }),
            "after it was helped to fail" to (0L to { askingForHelp(1).decided(FAILED) }),
        )
        val writers = mapOf<String, (LongArray, Long) -> Boolean>(
            "a single-word write" to { words, from -> KCasWords.compareAndSet(words, 1, from, 9) },
            "a K-CAS" to { words, from -> words.commit { add(1, from, 9) } },
            "a compare-only entry" to { words, from -> words.commit { add(1, from, from) } },
        )
        for ((place, stop) in stops) {
            for ((writer, write) in writers) {
                staged("$writer sees the true value of an operation that stopped $place") {
                    val (value, steps) = stop
                    for (guess in 0..1L) {
                        val words = wordsOf(0, 0)
                        setBoth(words).steps()
                        write(words, guess) shouldBe (guess == value)
                        KCasWords.get(words, 2) shouldBe value
                    }
                }
            }
        }

        staged("a rival tells apart equal indexes of two arrays") {
            val home = wordsOf(1)
            val other = wordsOf(2)
            StoppedOwner(home) { add(1, 1, 10).also { add(other, 1, 2, 20) } }.attempting(2).decided(SUCCEEDED)
            other.values() + home.values() shouldBe listOf(20L, 10L)
        }

        staged("a rival that slept while the descriptor was reused cannot unmark the next operation's word") {
            val words = wordsOf(0, 0)
            val first = setBoth(words).attempting(marked = 2).decided(SUCCEEDED)
            val staleMark = KCasWords.peek(words, 1)
            words.values() shouldBe listOf(1L, 1L)
            first.op.release()
            val second = setBoth(words, from = 1, to = 2).attempting(marked = 2)
            second.op shouldBeSameInstanceAs first.op

            Helping.settle(words, 1, staleMark)
            second.state shouldBe OPEN
            second.decided(SUCCEEDED)
            Word.unmark(words, 1, staleMark, 1, null)
            words.values() shouldBe listOf(2L, 2L)
        }

        staged("a rival that slept through the change to helping cannot undo a word") {
            val words = wordsOf(0, 0)
            val owner = setBoth(words).attempting(marked = 1)
            val staleMark = KCasWords.peek(words, 1)
            KCasWords.get(words, 1) shouldBe 0
            owner.askingForHelp(acquired = 2)

            Word.unmark(words, 1, staleMark, 0, null)
            owner.state shouldBe HELPED
            owner.decided(SUCCEEDED)
            words.values() shouldBe listOf(1L, 1L)
        }

        staged("a late helper cannot mark a word for an operation that is over") {
            val words = wordsOf(0, 0)
            val owner = setBoth(words).askingForHelp(acquired = 1)
            words.values() shouldBe listOf(1L, 1L)
            KCasWords.compareAndSet(words, 2, 1, 0) shouldBe true
            Rdcss.install(Pool.claim(), owner.op.mark(), words, 2, 0, null)
            words.raw() shouldBe listOf(1L, 0L)
        }

        staged("an owner completes a pending RDCSS in a word that it never acquired") {
            val words = wordsOf(5, 0)
            val op = setBoth(words).op.apply { nameContainers(words) }
            val helper = SleepingHelper(words, 2, operation = Mark.next(op.mark()))
            Helping.commit(op) shouldBe false
            op.release()
            helper.wake()
            words.raw() shouldBe listOf(5L, 0L)
        }

        staged("a reader follows a chain of 3,000 stopped operations on a small stack") {
            val length = 3_000
            val words = LongArray(length + 2).also { it[length + 1] = 1 }
            for (link in 1..length) {
                StoppedOwner(words) { add(link, 0, 1).also { add(link + 1, 1, 2) } }.askingForHelp(acquired = 1)
            }
            onAnotherThread(stackBytes = 128 * 1024) { KCasWords.get(words, 1) } shouldBe 1
            words.values() shouldBe listOf(1L) + List(length) { 2L }
        }
    })
