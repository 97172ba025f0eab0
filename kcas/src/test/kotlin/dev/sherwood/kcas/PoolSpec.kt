package dev.sherwood.kcas

import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.lang.ref.WeakReference
import java.util.concurrent.CyclicBarrier

private val virtualThreads = Runtime.version().feature() >= 21

private fun startShortLived(task: Runnable): Thread = if (virtualThreads) {
    Thread::class.java.getMethod("startVirtualThread", Runnable::class.java).invoke(null, task) as Thread
} else {
    Thread(task).apply { start() }
}

private fun LongArray.incrementAll(route: Route = Route.ATTEMPT) {
    do {
        val done = commit(route) { values().forEachIndexed { at, value -> add(at + 1, value, value + 1) } }
    } while (!done)
}

class PoolSpec :
    FunSpec({
        test("the pool grows when plans nest deeper than it has descriptors") {
            withPool(1) {
                val words = LongArray(1 + 100)
                fun nest(at: Int): Boolean = at > 100 || words.commit { add(at, 0, 1).also { nest(at + 1) } }
                nest(1) shouldBe true
                words.raw().toSet() shouldBe setOf(1L)
                descriptors().size shouldBe 128
                descriptorsInUse() shouldBe 0
            }
        }

        test("threads that grow the pool together each get a descriptor of their own") {
            withPool(1) {
                val words = LongArray(1 + 50)
                val allPlanning = CyclicBarrier(50)
                inParallel(50) { thread ->
                    words.commit(Route.HELPING) { add(thread + 1, 0, thread + 1L).also { allPlanning.await() } }
                }
                words.raw() shouldBe (1..50L).toList()
                descriptors().map { Mark.id(it.mark()) } shouldBe (0 until 64).toList()
            }
        }

        test("65,536 operations may be in flight, and one more is refused until one ends") {
            withPool(32_768) {
                val words = wordsOf(0)
                descriptors().count { it.tryClaim() } shouldBe 32_768
                words.commit { add(1, 0, 1) } shouldBe true
                descriptors().count { it.tryClaim() } shouldBe 32_768
                shouldThrow<IllegalStateException> { words.commit { add(1, 1, 2) } }.message shouldContain "65536"
                descriptors().last().release()
                words.commit(Route.HELPING) { add(1, 1, 2) } shouldBe true
                words.raw() shouldBe listOf(2L)
            }
        }

        test("a sequence number wraps without touching the descriptor's id") {
            withPool(2) {
                val lastSequence = Mark.sequence(-1)
                descriptors().forEachIndexed { id, op ->
                    privateField(Descriptor::class.java, "mark").setLong(op, Mark.ofOperation(id, lastSequence - 3))
                    op.renew(Descriptor.FREE)
                }
                val words = wordsOf(0, 0)
                repeat(8) { words.incrementAll(Route.HELPING) }
                words.raw() shouldBe listOf(8L, 8L)
                descriptors().map { Mark.id(it.mark()) } shouldBe listOf(0, 1)
                descriptors().minOf { Mark.sequence(it.mark()) } shouldBe 13
            }
        }

        test("short-lived threads leave nothing behind") {
            withPool(64) {
                val words = wordsOf(0, 0)
                val waves = scaled(if (virtualThreads) 10_000 else 200)
                val sample = List(waves) {
                    val wave = List(10) { startShortLived { words.incrementAll() } }
                    wave.forEach { it.join() }
                    WeakReference(wave.first())
                }
                words.raw() shouldBe List(2) { 10L * waves }
                descriptors().size shouldBe 64
                descriptorsInUse() shouldBe 0
                // The JVM may hold a thread for a moment after it has been joined, so leave out the latest.
                survivors(sample.take(waves / 2)) shouldBe 0
            }
        }
    })
