package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.LongLongFace
import dev.sherwood.robinhood.suite.anatomy
import dev.sherwood.robinhood.suite.bytesAllocatedBy
import dev.sherwood.robinhood.suite.bytesOf
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.specialValues
import dev.sherwood.robinhood.suite.tinyMap
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.OptionalLong
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random

private fun tiny() = LongLongMaps().tinyMap().subject as RobinHoodLongLongMap

private infix fun RobinHoodLongLongMap.shouldHold(entries: Map<Long, Long>) = LongLongFace(this) shouldHold entries

/** What only the map of `long` to `long` has. */
class LongLongMapSpec :
    FunSpec({
        test("absence is never confused with a value") {
            val map = RobinHoodLongLongMap()
            for (value in specialValues) {
                listOf(map.containsKey(value), map.replace(value, 1), map.compareAndSet(value, 0, 1)) shouldBe
                    listOf(false, false, false)
                map.find(value) shouldBe OptionalLong.empty()
                map.getOrDefault(value, 7) shouldBe 7
                listOf(map.put(value, 7), map.put(value, value), map.containsKey(value)) shouldBe
                    listOf(true, false, true)
                map.find(value) shouldBe OptionalLong.of(value)
                map.getOrDefault(value, 7) shouldBe value
            }
            buildMap { map.forEach { key, value -> put(key, value) } } shouldBe specialValues.associateWith { it }
            specialValues.map { map.remove(it) to map.remove(it) }.toSet() shouldBe setOf(true to false)
        }

        test("addAndGet starts from zero, keeps a zero and wraps round") {
            val map = RobinHoodLongLongMap()
            listOf(5, -5, Long.MAX_VALUE, 1, -1).map { map.addAndGet(9, it) } shouldBe
                listOf(5, 0, Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE)
            listOf(3L, -3L).map { map.getAndAdd(8, it) } shouldBe listOf(0L, 3L)
            map shouldHold mapOf(9L to Long.MAX_VALUE, 8L to 0L)
        }

        test("bulk calls give the results of single calls in array order, and keep to their range") {
            val random = Random(1)
            val keys = LongArray(1000) { random.nextLong(-200, 200) }
            val values = randomKeys(1000)
            val map = tiny()
            val model = HashMap<Long, Long>()
            map.putAll(keys, 100, 400, values) shouldBe
                (100 until 400).count { model.put(keys[it], values[it]) == null }
            map.incrementAll(keys, 300, 700) shouldBe
                (300 until 700).count { (keys[it] !in model).also { _ -> model.merge(keys[it], 1, Long::plus) } }
            map.removeAll(keys, 650, 800) shouldBe (650 until 800).count { model.remove(keys[it]) != null }
            map shouldHold model
            val read = LongArray(1000) { 3 }.also { map.getAll(keys, 1, 999, it, -7) }
            read.toList() shouldBe keys.mapIndexed { i, key -> if (i in 1..998) model[key] ?: -7 else 3 }
            map.removeAll(keys) shouldBe model.size
            listOf(map.incrementAll(keys), map.putAll(keys, keys)) shouldBe listOf(keys.toSet().size, 0)
            read.also { map.getAll(keys, it, -7) } shouldBe keys
        }

        test("a bulk call that does not fit its arrays changes nothing") {
            val map = RobinHoodLongLongMap()
            val keys = randomKeys(300)
            shouldThrow<IllegalArgumentException> { map.putAll(keys, LongArray(301)) }.message shouldContain
                "301 values"
            shouldThrow<IndexOutOfBoundsException> { map.putAll(keys, 0, 300, LongArray(299)) }
            shouldThrow<IndexOutOfBoundsException> { map.getAll(keys, LongArray(299), 0) }
            shouldThrow<IndexOutOfBoundsException> { map.incrementAll(keys, 0, 301) }
            shouldThrow<IndexOutOfBoundsException> { map.removeAll(keys, 2, 1) }
            map shouldHold emptyMap()
        }

        test("a cursor has an entry only after it has advanced to one") {
            val cursor = RobinHoodLongLongMap().apply { put(1, 2) }.entryCursor()
            shouldThrow<IllegalStateException> { cursor.key() }
            listOf(cursor.advance(), cursor.key(), cursor.value(), cursor.advance()) shouldBe
                listOf(true, 1L, 2L, false)
            shouldThrow<IllegalStateException> { cursor.value() }
        }

        test("single operations allocate nothing unless the map resizes") {
            val keys = randomKeys(20_000)
            val map = RobinHoodLongLongMap(keys.size.toLong(), 0.75)
            var sum = 0L
            val round = {
                for (key in keys) if (map.put(key, key) && map.compareAndSet(key, key, 1)) map.addAndGet(key, 1)
                for (key in keys) sum += map.getOrDefault(key, 0).also { map.remove(key) }
            }
            round()
            List(5) { bytesAllocatedBy(round) }.min() shouldBe 0L
            sum shouldBe 6 * 2 * keys.size
        }

        test("a map grown from empty takes at most 34 bytes an entry, on average from one to two million") {
            val keys = randomKeys(2_000_000)
            val map = RobinHoodLongLongMap().apply { putAll(keys, 0, 1_000_000, keys) }
            (1_000_000 until keys.size step 100_000).map {
                map.putAll(keys, it, it + 100_000, keys)
                bytesOf(map).toDouble() / map.size()
            }.average() shouldBeLessThanOrEqualTo 34.0
        }

        test("compareAndSetAll changes all of its keys or none, in any number of segments") {
            for (count in listOf(0, 1, 2, 50, 5000)) {
                val (keys, old, new) = List(3) { randomKeys(count, seed = it + 1L) }
                val map = tiny().apply { putAll(keys, old) }
                if (count > 0) {
                    map.compareAndSetAll(
                        keys,
                        old.clone().also {
                            it[count - 1] = it.last() xor Long.MIN_VALUE
                        },
                        new,
                    ) shouldBe
                        false
                    map.compareAndSetAll(keys + 0, old + 0, new + 0) shouldBe false
                }
                map.snapshot(keys + 0 + keys, -1) shouldBe old + -1 + old
                map.compareAndSetAll(keys, old, new) shouldBe true
                map shouldHold keys.zip(new).toMap()
            }
        }

        test("an atomic call takes as many keys as it says") {
            val keys = randomKeys(RobinHoodLongLongMap.MAX_ATOMIC_KEYS)
            val map = RobinHoodLongLongMap().apply { putAll(keys, keys) }
            val flipped = LongArray(keys.size) { keys[it] xor Long.MIN_VALUE }
            map.compareAndSetAll(keys, keys, flipped) shouldBe true
            map.snapshot(keys, 0).contentEquals(flipped) shouldBe true
            shouldThrow<IllegalArgumentException> { map.snapshot(keys + 0, 0) }.message shouldContain "at most 262144"
        }

        test("compareAndSetAll refuses a key that is named twice, and arrays of unequal lengths") {
            val map = RobinHoodLongLongMap().apply { put(7, 0) }
            shouldThrow<IllegalArgumentException> {
                map.compareAndSetAll(longArrayOf(7, 8, 7), LongArray(3), longArrayOf(1, 1, 1))
            }.message shouldBe "key 7 is named twice"
            shouldThrow<IllegalArgumentException> { map.compareAndSetAll(longArrayOf(7), LongArray(1), LongArray(2)) }
                .message shouldContain "2 updated"
            map shouldHold mapOf(7L to 0L)
        }

        test("a snapshot of an unused map leaves it unused") {
            val map = RobinHoodLongLongMap()
            map.snapshot(randomKeys(20), 5).toSet() shouldBe setOf(5L)
            map shouldHold emptyMap()
        }

        test("every snapshot preserves the total of concurrent transfers, while the map shifts and resizes") {
            val map = tiny()
            val accounts = randomKeys(12).onEach { map.put(it, 1000) }
            val transferring = AtomicInteger(3)
            val done = onThreads(7) { thread ->
                val random = Random(thread)
                val own = randomKeys(200, seed = thread + 2L)
                var count = 0
                while (if (thread < 3) count < scaled(20_000) else transferring.get() > 0) {
                    if (thread < 3) {
                        val pair = accounts.toList().shuffled(random).take(2).toLongArray()
                        val (from, to) = pair.map { map.getOrDefault(it, 0) }
                        // Any long, so that balances wrap round and change their flags.
                        val sum = random.nextLong()
                        if (!map.compareAndSetAll(
                                pair,
                                longArrayOf(from, to),
                                longArrayOf(from - sum, to + sum),
                            )
                        ) {
                            continue
                        }
                    } else if (thread < 5) {
                        check(map.snapshot(accounts + 0, 1).sum() == 12_001L) { "a snapshot is torn" }
                    } else {
                        check(map.putAll(own, own) + map.removeAll(own) == 2 * own.size)
                    }
                    count++
                }
                if (thread < 3) transferring.decrementAndGet()
                count
            }
            done[3] + done[4] shouldBeGreaterThan 0
            accounts.sumOf { map.getOrDefault(it, 0) } shouldBe 12_000
            LongLongFace(map).anatomy.validate()
        }
    })
