package dev.sherwood.elided

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.segment.Segment
import dev.sherwood.robinhood.internal.segment.Sizing
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.concurrent.FutureTask
import java.util.concurrent.TimeUnit

/** Turns a hang into a failure. */
private const val HANG_SECONDS = 120L

/** An operation on a thread of its own. */
private class Running<T>(body: () -> T) {
    private val task = FutureTask(body)
    private val thread = Thread(task).apply { isDaemon = true }.also { it.start() }

    fun awaitState(state: Thread.State) = apply {
        val deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(HANG_SECONDS)
        while (thread.state != state) {
            check(!task.isDone && System.nanoTime() < deadline) { "it is ${thread.state}, not $state" }
            Thread.yield()
        }
    }

    fun result(): T = task.get(HANG_SECONDS, TimeUnit.SECONDS)
}

/** A presized set that keeps statistics, with keys in two stripes of one segment and in another segment. */
private class Rig(aborts: Int) {
    val lock = FallbackLock(true)
    private val table = StoredKeys(Sizing.of(ElidedTable.LAYOUT, 3_000), 1, budget(aborts).withStatistics(true), lock)
    val set = ElidedLongSet(table)
    private val anatomy = Anatomy(set).withRoots()
    val early = anatomy.keyAt(0.1, 0)
    val late = anatomy.keyAt(0.9, 0)
    val elsewhere = anatomy.keyAt(0.1, 1)
    val segment = anatomy.segmentOf(early)

    fun lockSegment() = lock.lock(table.hash(early))

    fun counts() = set.statistics().run {
        listOf(commits(), conflictAborts(), lockAborts(), fallbacks()).map(Long::toInt)
    }
}

class ElisionSpec :
    FunSpec({
        test("alone, every operation commits, and those that change nothing write nothing") {
            with(Rig(aborts = 3)) {
                set.add(early) shouldBe true
                val before = segment.clone()
                listOf(set.add(early), set.remove(late), set.contains(early), set.contains(late)) shouldBe
                    listOf(false, false, true, false)
                segment shouldBe before
                counts() shouldBe listOf(5, 0, 0, 0)
            }
        }

        test("a write claims just the stripes that it touches") {
            with(Rig(aborts = 3)) {
                set.add(late)
                List(Segment.lines(segment)) { segment[Stripes.versionIndex(segment, it)] } shouldBe listOf(0L, 2L)
            }
        }

        test("a budget of zero always locks") {
            with(Rig(aborts = 0)) {
                listOf(set.add(early), set.contains(early), set.remove(early)) shouldBe listOf(true, true, true)
                counts() shouldBe listOf(0, 0, 0, 3)
            }
        }

        test("each key of a batch of lookups is one operation, and locks if the budget is zero") {
            val keys = LongArray(300) { it.toLong() }
            for ((aborts, counts) in mapOf(3 to listOf(300, 0, 0, 0), 0 to listOf(0, 0, 0, 300))) {
                with(Rig(aborts)) {
                    set.countPresent(keys) shouldBe 0
                    counts() shouldBe counts
                }
            }
        }

        test("a reader behind a stopped writer spends its budget and then sleeps, while other stripes are read") {
            with(Rig(aborts = 3)) {
                set.add(early)
                Stripes.tryClaim(segment, 0) shouldBe true
                val reader = Running { set.contains(early) }.awaitState(Thread.State.TIMED_WAITING)
                set.contains(late) shouldBe false
                set.add(elsewhere) shouldBe true
                Stripes.release(segment, 0, 0)
                reader.result() shouldBe true
                counts() shouldBe listOf(3, 3, 0, 1)
            }
        }

        test("a writer respects the lock, and parks until it is free") {
            with(Rig(aborts = 4)) {
                lockSegment()
                val writer = Running { set.add(late) }.awaitState(Thread.State.WAITING)
                Running { set.contains(late) to set.add(elsewhere) }.result() shouldBe (false to true)
                lock.unlock()
                writer.result() shouldBe true
                counts() shouldBe listOf(2, 0, 4, 1)
            }
        }

        test("a lookup in a set that has never been written needs no lock, even on the smallest budget") {
            val lock = FallbackLock(true).apply { lock(0) }
            val set = ElidedLongSet(StoredKeys(Sizing.of(ElidedTable.LAYOUT, 0), 1, budget(1), lock))
            Running { set.contains(1) }.result() shouldBe false
        }

        test("a thread that takes the lock again and again overtakes a parked one only so often") {
            val lock = FallbackLock(true).apply { lock(0) }
            var served = false
            val waiter = Running {
                lock.lock(0)
                served = true
                lock.unlock()
            }.awaitState(Thread.State.WAITING)
            repeat(4_097) {
                lock.unlock()
                lock.lock(0)
            }
            served shouldBe true
            lock.unlock()
            waiter.result()
        }

        test("an interrupted thread finishes its operation and stays interrupted") {
            with(Rig(aborts = 0)) {
                lockSegment()
                val writer = Running {
                    Thread.currentThread().interrupt()
                    set.add(early) to Thread.interrupted()
                }.awaitState(Thread.State.WAITING)
                lock.unlock()
                writer.result() shouldBe (true to true)
            }
        }

        test("under contention and growth, each operation ends in one commit or one fallback") {
            val set = ElidedLongSet(0, budget(1).withStatistics(true))
            List(8) { thread ->
                Running { repeat(50_000) { if (it % 3 == 0) set.remove(it / 9L) else set.add((it + thread) / 9L) } }
            }.forEach { it.result() }
            val statistics = set.statistics()
            statistics.commits() + statistics.fallbacks() shouldBe 8 * 50_000
            statistics.aborts() shouldBe statistics.fallbacks()
            statistics.resizeAborts() shouldBeGreaterThan 0
        }

        test("each key of a bulk call is one operation, however many there are") {
            val set = ElidedLongSet(0, budget(3).withStatistics(true))
            val keys = LongArray(20_000) { it % 15_000L }
            fun operationsOf(call: () -> Unit): Long {
                val before = set.statistics()
                call()
                return set.statistics().run { commits() + fallbacks() - before.commits() - before.fallbacks() }
            }
            operationsOf { set.addAll(keys) } shouldBe 20_000
            operationsOf { set.addAll(keys, 0, keys.size, BooleanArray(keys.size)) } shouldBe 20_000
            operationsOf { set.countPresent(keys) } shouldBe 20_000
            operationsOf { set.removeAll(keys, 0, 5000) } shouldBe 5000
            // The steps of its scan count too.
            operationsOf { set.clear() } shouldBeGreaterThan 10_000
            set.size() shouldBe 0
        }

        test("a copy has its original's options") {
            val copy = ElidedLongSet(0, budget(0).withStatistics(true)).copy()
            copy.add(1)
            copy.statistics().fallbacks() shouldBe 1
        }

        test("statistics are opt-in, and a negative budget is refused by value") {
            shouldThrow<IllegalStateException> { ElidedLongSet().statistics() }.message shouldContain "withStatistics"
            shouldThrow<IllegalArgumentException> { budget(-3) }.message shouldContain "-3"
            ElisionOptions.defaults().keepsStatistics() shouldBe false
        }
    })
