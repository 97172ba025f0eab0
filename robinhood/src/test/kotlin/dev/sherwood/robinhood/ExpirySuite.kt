package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.suite.bytesOf
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.runJvm
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.seeded
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.tiny
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import java.util.concurrent.CyclicBarrier
import kotlin.random.Random

/** What the expiring sets do as their clock moves. */
abstract class ExpirySuite(sets: TimedSets) :
    FunSpec({
        fun fresh() = sets.seeded() as TimedAsSet

        test("a key is present until its window ends, and a repeat does not prolong it") {
            val set = fresh()
            set.add(1) shouldBe true
            set.clock.millis = WINDOW - 1L
            listOf(set.contains(1), set.add(1)) shouldBe listOf(true, false)
            set.clock.millis++
            listOf(set.add(1), set.add(1), set.contains(1)) shouldBe listOf(true, false, true)
            set.clock.millis += WINDOW
            listOf(set.remove(1), set.contains(1)) shouldBe listOf(false, false)
        }

        test("a clock that steps back brings no key back, and shortens no window") {
            val set = fresh().apply { add(1) }
            set.clock.millis = WINDOW.toLong()
            set.contains(2) shouldBe false
            set.clock.millis = -100
            listOf(set.contains(1), set.add(2)) shouldBe listOf(false, true)
            set.clock.millis = 2L * WINDOW - 1
            set.contains(2) shouldBe true
        }

        test("random histories agree with a map of deadlines, and so does the size after a purge") {
            repeat(scaled(24)) { seed ->
                val random = Random(seed)
                val set = sets.tiny(seed.toLong()) as TimedAsSet
                val keys = randomKeys(100).flatMap { key -> List(4) { Anatomy(set).twinOf(key, it) } }
                val deadlines = HashMap<Long, Long>()
                repeat(20_000) {
                    if (random.nextInt(40) == 0) set.clock.millis += if (random.nextInt(50) == 0) WINDOW else 1
                    val (key, now) = keys.random(random) to set.clock.millis
                    val present = deadlines.getOrDefault(key, now) > now
                    val call = random.nextInt(6)
                    when (call) {
                        0 -> set.contains(key)
                        1 -> set.remove(key).also { deadlines -= key }
                        2 -> !set.renew(key)
                        3 -> set.addAll(longArrayOf(key, key)) == 0
                        else -> !set.add(key)
                    } shouldBe present
                    if (call == 2 || (call > 2 && !present)) deadlines[key] = now + WINDOW
                }
                set.purge()
                set shouldHold deadlines.filterValues { it > set.clock.millis }.keys.toLongArray()
            }
        }

        test("memory follows the keys in the window, and not those ever seen") {
            val set = fresh()
            val bytes = List(12) { window ->
                repeat(WINDOW) { step ->
                    set.clock.millis++
                    set.addAll(randomKeys(2000, seed = window * 100L + step)) shouldBe 2000
                }
                bytesOf(set)
            }
            bytes.drop(3).max() shouldBeLessThan bytes[2] * 11 / 10
            bytes.max() shouldBeLessThan 20_000L * set.table.layout().run { 20 * step + if (hasPages()) 26 else 0 }
        }

        test("memory falls after a burst, by a trickle of writes or by a purge") {
            for (relieve in listOf<TimedAsSet.() -> Unit>({ repeat(200) { add(-1) } }, { purge() })) {
                val set = fresh().apply { addAll(randomKeys(100_000)) }
                val peak = bytesOf(set)
                set.clock.millis += WINDOW
                set.size() shouldBe 100_000
                set.relieve()
                bytesOf(set) shouldBeLessThan peak / 50
                set.remove(-1)
                set shouldHold longArrayOf()
            }
        }

        test("a clear removes present and expired keys, which isEmpty counts as size does") {
            val set = fresh().apply { addAll(randomKeys(1000)) }
            set.clock.millis += WINDOW
            set.isEmpty shouldBe false
            set.add(1)
            set.clear()
            set shouldHold longArrayOf()
            set.add(1) shouldBe true
        }

        test("a purge or a clear frees a heap that the set has filled") {
            runJvm(listOf("-Xmx32m", "-XX:+UseG1GC"), FullWindow::class.java, sets.javaClass.name)
        }

        test("of threads that race for new and expired keys one wins each, while others purge and look") {
            val set = sets.tiny() as TimedAsSet
            val keys = randomKeys(500).flatMap { key -> List(2) { Anatomy(set).twinOf(key, it) } }
            val rounds = scaled(160)
            val together = CyclicBarrier(4) { set.clock.millis += WINDOW }
            val wins = onThreads(4) { thread ->
                List(rounds) {
                    together.await()
                    if (thread == 0) set.purge()
                    keys.map { if (thread == 1) !set.contains(it) && set.renew(it) else set.add(it) }
                }.flatten()
            }
            wins[0].indices.count { index -> wins.count { it[index] } != 1 } shouldBe 0
            set shouldHold keys.toLongArray()
        }
    })
