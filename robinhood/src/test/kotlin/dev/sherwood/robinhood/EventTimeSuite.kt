package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.table.SteadyClock
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.tiny
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.math.BigInteger
import java.time.Duration
import java.time.temporal.ChronoUnit
import java.util.concurrent.CyclicBarrier
import kotlin.random.Random

private val endless = Long.MAX_VALUE.toBigInteger()

/** The rules of `addAt` for one key, in numbers that cannot overflow. */
private class Rules(private val window: BigInteger) {
    var deadline: BigInteger? = null

    private fun isPresent(now: Long) = deadline?.let { it > now.toBigInteger() } == true

    fun deadlineAt(now: Long) = deadline.takeIf { isPresent(now) }?.toLong()

    fun addAt(time: Long, now: Long): Boolean {
        val own = if (window >= endless) endless else (time.toBigInteger() + window).min(endless)
        val old = deadline.takeIf { isPresent(now) }
        val isRepeat = old != null && (window >= endless || (old - window - time.toBigInteger()).abs() < window)
        if (!isRepeat) deadline = own.max(old ?: own)
        return !isRepeat
    }
}

/** Event time, and the copies and scans of a set whose keys expire. */
abstract class EventTimeSuite(sets: TimedSets) :
    FunSpec({
        val window = Duration.ofMillis(WINDOW.toLong())

        test("an event is a repeat if it is less than a window from the key's, on either side") {
            val set = sets.create(window)
            listOf(100L, 109, 91, 90).map { set.addAt(1, it) } shouldBe listOf(true, false, false, true)
            set.deadlines() shouldBe mapOf(1L to 110L)
            set.addAt(1, 110) shouldBe true
            set.deadlines() shouldBe mapOf(1L to 120L)
            set.renew(1) shouldBe false
            set.deadlines() shouldBe mapOf(1L to 10L)
        }

        test("a key whose window has ended is not kept, and a wild time harms no other key") {
            val set = sets.create(window, TestClock(50)).apply { add(1) }
            List(2) { set.addAt(2, 40) } + set.addAt(3, Long.MAX_VALUE) shouldBe listOf(true, true, true)
            set.deadlines() shouldBe mapOf(1L to 60L, 3L to Long.MAX_VALUE)
            set shouldHold longArrayOf(1, 3)
        }

        test("times and windows at every extreme follow the rules") {
            val random = Random(26)
            val marks = listOf(Long.MIN_VALUE, -(1L shl 62), 0, 1L shl 62, Long.MAX_VALUE)
            val windows = listOf(1, 10, 1L shl 62, Long.MAX_VALUE - 1, Long.MAX_VALUE).map(Duration::ofMillis)
            for (length in windows + ChronoUnit.FOREVER.duration) {
                repeat(scaled(400)) {
                    val now = listOf(-(1L shl 62), -5, 0, 1L shl 62, Long.MAX_VALUE - 9).random(random)
                    val set = sets.create(length, TestClock(now))
                    val rules = Rules(if (length in windows) length.toMillis().toBigInteger() else endless)
                    repeat(6) {
                        val time = marks.random(random) + random.nextInt(-11, 12)
                        withClue("$time at $now, in $length") {
                            set.addAt(7, time) shouldBe rules.addAt(time, now)
                            set.deadlines()[7] shouldBe rules.deadlineAt(now)
                        }
                    }
                }
            }
        }

        test("a backlog: hours that arrive at once, a little out of order, get the answers that they would have live") {
            val random = Random(1)
            val set = sets.create(Duration.ofMinutes(10))
            val began = HashMap<Long, Long>()
            for (minute in 0L until 360) {
                set.clock.millis = (minute - 2) * 60_000
                val keys = LongArray(100) { random.nextLong(1500) }
                val times = LongArray(keys.size) { minute * 60_000 - random.nextInt(120_000) }
                val results = BooleanArray(keys.size)
                set.bulk("addAllAt", keys, times, results) shouldBe results.count { it }
                results.toList() shouldBe keys.zip(times).map { (key, time) ->
                    began[key].let { it == null || time - it >= 600_000 }.also { if (it) began[key] = time }
                }
            }
            set.purge()
            set.size() shouldBeLessThan 1000
        }

        test("the default clock, and times that do not fit, are refused before anything changes") {
            val running = sets.create(window, SteadyClock())
            val keys = longArrayOf(1, 2)
            for (call in listOf({ running.addAt(1, 0) }, { running.bulk("addAllAt", keys, keys, BooleanArray(2)) })) {
                shouldThrow<IllegalStateException>(call).message shouldContain "watermark"
            }
            val set = sets.create(window)
            shouldThrow<IllegalArgumentException> { set.bulk("addAllAt", keys, LongArray(3), BooleanArray(3)) }
            shouldThrow<IndexOutOfBoundsException> { set.bulk("addAllAt", keys, 0, 2, LongArray(1), BooleanArray(2)) }
            shouldThrow<IndexOutOfBoundsException> { set.bulk("addAllAt", keys, keys, BooleanArray(1)) }
            set.size() + running.size() shouldBe 0
            set.bulk("addAllAt", keys, 1, 2, longArrayOf(5, 6), BooleanArray(2)) shouldBe 1
            set.deadlines() shouldBe mapOf(2L to 16L)
        }

        test("of threads that race with one key at one time, one gets true") {
            val set = sets.tiny() as TimedAsSet
            val keys = randomKeys(300).flatMap { key -> List(2) { Anatomy(set).twinOf(key, it) } }
            val together = CyclicBarrier(4)
            val wins = onThreads(4) {
                List(scaled(80)) { round ->
                    together.await()
                    keys.map { set.addAt(it, round.toLong() * WINDOW) }
                }.flatten()
            }
            wins[0].indices.count { index -> wins.count { it[index] } != 1 } shouldBe 0
        }

        fun staggered() = sets.create(window).apply {
            for (key in 0L until 3000) addAt(key, key % WINDOW)
            addAt(-1, Long.MAX_VALUE)
            clock.millis = WINDOW + 2L
        }
        val present = (0L until 3000).filter { it % WINDOW > 2 }.associateWith { it % WINDOW + WINDOW }
        val forGood = -1L to Long.MAX_VALUE

        test("a copy has the present keys and their deadlines, is apart from its original, and shares its clock") {
            val set = staggered()
            val copy = set.copy()
            set.clear()
            copy.deadlines() shouldBe present + forGood
            copy.size() shouldBe present.size + 1
            set.clock.millis += WINDOW
            copy.deadlines() shouldBe mapOf(forGood)
        }

        test("a copy on a fixed clock keeps its keys while the original's run out, and brings none back") {
            val set = staggered()
            val (early, late) = listOf(0L, WINDOW + 8L).map { set.copy(TestClock(it)) }
            set.clock.millis += WINDOW
            early.deadlines() shouldBe present + forGood
            late.deadlines() shouldBe present.filterValues { it > WINDOW + 8 } + forGood
        }

        test("a copy keeps the time of a clock that has stepped back") {
            val set = staggered().apply { contains(0) }
            set.clock.millis = 0
            set.copy().apply { add(-2) }.deadlines()[-2] shouldBe 2L * WINDOW + 2
        }

        test("a copy with another window keeps each key's beginning") {
            val set = staggered()
            set.copy(window.plusMillis(5)).deadlines() shouldBe present.mapValues { it.value + 5 } + forGood
            set.copy(window.minusMillis(5)).deadlines() shouldBe
                present.mapValues { it.value - 5 }.filterValues { it > set.clock.millis } + forGood
            set.copy(ChronoUnit.FOREVER.duration).deadlines().values.toSet() shouldBe setOf(Long.MAX_VALUE)
            shouldThrow<IllegalArgumentException> { set.copy(Duration.ZERO) }
        }

        test("bulk lookups and removals take an expired key for absent") {
            val keys = LongArray(3000) { it.toLong() }
            for (call in listOf("countPresent", "removeAll")) {
                val (set, results) = staggered() to BooleanArray(keys.size)
                set.bulk(call, keys, results) shouldBe present.size
                results.toList() shouldBe keys.map { it in present }
                set.bulk(call, keys) shouldBe if (call == "removeAll") 0 else present.size
            }
        }
    })
