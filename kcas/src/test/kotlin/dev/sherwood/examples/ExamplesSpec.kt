package dev.sherwood.examples

import dev.sherwood.kcas.freshPool
import dev.sherwood.kcas.inParallel
import dev.sherwood.kcas.modelCheck
import dev.sherwood.kcas.scaled
import example.ledger.Ledger
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.random.Random

class CheckedDeque {
    init {
        freshPool()
    }

    private val deque = LinkedDeque<Int>()
    private val original = deque.addLast(0)

    fun addFirst(element: Int) = deque.addFirst(element) != null

    fun addLast(element: Int) = deque.addLast(element) != null

    fun pollFirst(): Int? = deque.pollFirst()

    fun pollLast(): Int? = deque.pollLast()

    fun removeOriginal() = deque.remove(original)
}

class SequentialDeque {
    private val deque = java.util.ArrayDeque(listOf(0))

    fun addFirst(element: Int) = deque.offerFirst(element)

    fun addLast(element: Int) = deque.offerLast(element)

    fun pollFirst(): Int? = deque.pollFirst()

    fun pollLast(): Int? = deque.pollLast()

    fun removeOriginal() = deque.remove(0)
}

class ExamplesSpec :
    FunSpec({
        test("a ledger moves money, refuses an overdraft, and lets an account pay itself") {
            val ledger = Ledger(100, 0)
            ledger.transfer(0, 1, 30) shouldBe true
            ledger.transfer(0, 1, 71) shouldBe false
            ledger.transfer(1, 1, 30) shouldBe true
            ledger.statement() shouldBe longArrayOf(70, 30)
        }

        test("every statement during concurrent transfers has the same total and no debt, and each transfer counts") {
            val ledger = Ledger(50, 50, 50, 50, 50, 50)
            val moved = inParallel(6) { thread ->
                val random = Random(thread)
                val net = LongArray(6)
                repeat(scaled(10_000)) {
                    val (from, to) = List(2) { random.nextInt(6) }
                    val amount = random.nextLong(40)
                    if (ledger.transfer(from, to, amount)) {
                        net[from] -= amount
                        net[to] += amount
                    }
                    val statement = ledger.statement()
                    check(statement.sum() == 300L && statement.min() >= 0) { statement.joinToString() }
                }
                net
            }
            List(6, ledger::balance) shouldBe List(6) { account -> 50 + moved.sumOf { it[account] } }
        }

        test("a deque behaves as the JDK's does") {
            val random = Random(1)
            val deque = LinkedDeque<Int>()
            val model = java.util.ArrayDeque<Int>()
            val nodes = mutableListOf(deque.addLast(-1) to -1).also { model.add(-1) }
            repeat(5_000) { element ->
                when (random.nextInt(5)) {
                    0 -> nodes += deque.addFirst(element) to element.also(model::addFirst)

                    1 -> nodes += deque.addLast(element) to element.also(model::addLast)

                    2 -> deque.pollFirst() shouldBe model.pollFirst()

                    3 -> deque.pollLast() shouldBe model.pollLast()

                    else -> nodes.takeLast(6).random(random).let {
                        deque.remove(it.first) shouldBe
                            model.remove(it.second)
                    }
                }
            }
        }

        test("each element that threads put in a deque leaves it exactly once") {
            val deque = LinkedDeque<Int>()
            val each = scaled(10_000)
            val taken = inParallel(6) { thread ->
                val random = Random(thread)
                (thread * each until (thread + 1) * each).mapNotNull { element ->
                    val node = if (random.nextBoolean()) deque.addFirst(element) else deque.addLast(element)
                    when (random.nextInt(3)) {
                        0 -> deque.pollFirst()
                        1 -> deque.pollLast()
                        else -> element.takeIf { deque.remove(node) }
                    }
                }
            }
            (taken.flatten() + generateSequence(deque::pollFirst)).sorted() shouldBe (0 until 6 * each).toList()
        }

        test("a deque is linearizable where its two ends meet") {
            modelCheck(CheckedDeque::class, SequentialDeque::class, 500) {
                parallel {
                    thread {
                        actor(CheckedDeque::pollFirst)
                        actor(CheckedDeque::addFirst, 1)
                    }
                    thread {
                        actor(CheckedDeque::addLast, 2)
                        actor(CheckedDeque::removeOriginal)
                    }
                }
                post { repeat(3) { actor(CheckedDeque::pollLast) } }
            }
        }
    })
