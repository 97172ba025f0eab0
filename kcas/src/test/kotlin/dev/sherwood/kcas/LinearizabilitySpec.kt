package dev.sherwood.kcas

import io.kotest.core.spec.style.FunSpec
import org.jetbrains.lincheck.datastructures.DSLThreadScenario
import kotlin.random.Random
import kotlin.reflect.KClass

private typealias Steps = DSLThreadScenario.() -> Unit

private fun get(word: Int): Steps = { actor(Words::get, word) }

private fun cas(entry: Int): Steps = { actor(Words::cas, entry) }

private fun kcas(first: Int, second: Int): Steps = { actor(Words::kcas, first, second) }

private fun aborted(first: Int, second: Int): Steps = { actor(Words::aborted, first, second) }

private fun helped(first: Int, second: Int): Steps = { actor(Words::helped, first, second) }

private infix fun Steps.then(next: Steps): Steps {
    val earlier = this
    return {
        earlier()
        next()
    }
}

private fun race(
    invocations: Int,
    vararg threads: Steps,
    subject: KClass<out Words> = Words::class,
    coarse: Boolean = true,
) = modelCheck(subject, SequentialWords::class, invocations, coarse) {
    parallel { threads.forEach { steps -> thread(steps) } }
    post { actor(Words::atRest) }
}

private fun randomStep(random: Random): Steps {
    val (first, second, third) = (A..R).shuffled(random).map {
        change(it, from = if (random.nextInt(4) == 0) 1 else 0, to = random.nextInt(2))
    }
    return listOf(
        get(random.nextInt(A, R + 1)),
        cas(first),
        kcas(first, second),
        { actor(Words::kcas3, first, second, third) },
        aborted(first, second),
        helped(first, second),
    ).random(random)
}

class LinearizabilitySpec :
    FunSpec({
        val explore = Races(this)
        val setA = change(A, 0, 1)
        val setB = change(B, 0, 1)
        val setC = change(C, 0, 1)
        val setR = change(R, 0, 1)

        explore("write skew: of two operations that each compare the other's word, exactly one succeeds") {
            race(1_000, kcas(change(A, 0, 0), setB), kcas(setA, change(B, 0, 0)))
        }

        explore("a compare-only word that changes before the decision leaves no old value to be seen") {
            race(500, kcas(setA, change(B, 0, 0)), cas(setB) then get(A))
        }

        explore("two compare-only words are seen at one moment") {
            race(500, kcas(change(A, 0, 0), change(B, 1, 1)), cas(setA) then cas(setB))
        }

        explore("single-word writes respect an unfinished attempt") {
            race(500, kcas(setA, setB), cas(change(A, 0, 2)) then cas(change(B, 1, 2)))
        }

        explore("single-word writes respect an unfinished operation that is being helped") {
            race(500, helped(setA, setB), cas(change(B, 0, 2)) then cas(change(A, 1, 2)))
        }

        explore("an attempt that a reader aborts goes on to succeed by helping") {
            race(1_000, kcas(setB, setA), get(B) then get(A) then get(B))
        }

        explore("operations that name their words in opposite orders do not block each other") {
            race(3_000, aborted(change(A, 0, 0), change(B, 0, 0)), aborted(change(B, 0, 0), change(A, 0, 0)))
        }

        explore("operations that name their arrays in opposite orders do not block each other") {
            race(1_500, helped(setA, setC), helped(setC, setA))
        }

        explore("a helper that sleeps while the descriptor is reused acts on no mixture of two operations") {
            race(3_000, helped(setA, setB) then kcas(change(A, 1, 2), setC), get(A))
        }

        explore("a late helper does not repeat an operation after a word returns to its old value") {
            race(1_500, helped(setA, setB) then cas(change(B, 1, 0)), get(A))
        }

        explore("a helper's pending RDCSS leaves no mark once the owner has failed and moved on") {
            race(3_000, helped(setA, change(B, 1, 2)), cas(setB) then get(A))
        }

        explore("reference words and long words change together") {
            race(1_000, kcas(setR, setA), get(R) then get(A))
            race(1_000, helped(setA, setR), get(A) then cas(change(R, 1, 0)))
        }

        explore("a word named twice is refused without a reader ever restoring the wrong value") {
            race(200, kcas(change(A, 5, 5), setA), get(A))
        }

        explore("a word named twice is refused without undoing a rival's write") {
            race(200, kcas(setA, change(A, 5, 6)), cas(change(A, 0, 5)))
        }

        explore("threads that share one descriptor and grow the pool stay apart") {
            race(500, kcas(setA, setB), kcas(setB, setC), subject = WordsOnOneDescriptor::class)
        }

        explore("random scenarios, with a switch possible at every field access") {
            val random = Random(3)
            repeat(scaled(5)) {
                val threads = Array(2 + it % 2) { randomStep(random) then randomStep(random) }
                race(250, *threads, coarse = false)
            }
        }
    })
