package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.internal.Anatomy
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.property.Arb
import io.kotest.property.PropTestConfig
import io.kotest.property.arbitrary.element
import io.kotest.property.arbitrary.int
import io.kotest.property.arbitrary.long
import io.kotest.property.checkAll
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random

/** Values that a table might mistake for a marker, and those on either side of the lowest K-CAS word. */
val specialValues = listOf(0, 1, -1, Long.MIN_VALUE, Long.MAX_VALUE, 1L shl 62, -(1L shl 62), -(1L shl 62) - 1)

val AnyMap.anatomy get() = Anatomy(MapAsSet(this))

/** The map holds just these entries, by every way of asking, and its table is valid. */
infix fun AnyMap.shouldHold(expected: Map<Long, Long>) {
    MapAsSet(this) shouldHold expected.keys.toLongArray()
    expected.keys.associateWith(::get) shouldBe expected
    entries().asSequence().toList().sortedBy { it.first } shouldBe expected.toList().sortedBy { it.first }
    buildList { this@shouldHold.forEach { key, value -> add(key to value) } } shouldBe entries().asSequence().toList()
}

fun MapFactory.tinyMap() = (tiny() as MapAsSet).map

private fun AnyMap.stepBeside(model: HashMap<Long, Long>, key: Long, writes: Boolean, random: Random) {
    val value = specialValues.random(random)
    val guess = model[key]?.takeIf { random.nextBoolean() } ?: specialValues.random(random)
    val (actual, expected) = when (if (writes) random.nextInt(5) else 5 + random.nextInt(2)) {
        0 -> put(key, value) to model.put(key, value)
        1 -> putIfAbsent(key, value) to (model.putIfAbsent(key, value) == null)
        2 -> replace(key, value) to (model.replace(key, value) != null)
        3 -> compareAndSet(key, guess, value) to model.replace(key, guess, value)
        4 -> merge(key, value, Long::minus) to model.merge(key, value, Long::minus)
        5 -> remove(key) to model.remove(key)
        else -> remove(key, guess) to model.remove(key, guess)
    }
    check(actual == expected && get(key) == model[key] && size() == model.size.toLong()) { "a write of $key" }
}

/** What every map does with its values. The sets' suites test its keys, through [MapAsSet]. */
abstract class MapSuite(maps: MapFactory) :
    FunSpec({
        test("a map of any sizing agrees with HashMap, on special values and on keys that share a word") {
            checkAll(
                PropTestConfig(seed = 2018, iterations = scaled(60)),
                Arb.long(),
                Arb.element(0.1, 0.5, 0.75, 0.99),
                Arb.element(1, 4, 16),
                Arb.element(32, 1 shl 14),
                Arb.int(1..400),
            ) { seed, load, smallest, largest, size ->
                val set = maps.create(sizing(load, smallest, largest), seed)
                val random = Random(seed)
                val plain = specialKeys(set) + randomKeys(size, seed)
                val keys = plain + LongArray(size / 4) { Anatomy(set).twinOf(plain[it % 5], it + 1) }
                val model = HashMap<Long, Long>()
                for (share in listOf(0.9, 0.5, 0.05, 0.7)) {
                    repeat(3 * keys.size) {
                        set.map.stepBeside(model, keys.random(random), random.nextDouble() < share, random)
                    }
                    set.map shouldHold model
                }
                set.map.removeIf { _, value -> value < 0 } shouldBe model.values.removeIf { it < 0 }
                set.map shouldHold model
            }
        }

        test("the constructors reserve room, and name a bad argument") {
            for (map in listOf(maps.map(20_000), maps.map(20_000, 0.8))) {
                val anatomy = map.anatomy
                val used = randomKeys(20_000).mapTo(HashSet()) { key -> anatomy.leafOf(key.also { map.put(it, it) }) }
                (used - anatomy.leaves.toSet()).size shouldBe 0
            }
            shouldThrow<IllegalArgumentException> { maps.map(-1) }.message shouldContain "expectedSize"
            shouldThrow<IllegalArgumentException> { maps.map(1, Double.NaN) }.message shouldContain "maxLoad"
        }

        test("churn: overwriting values for ever replaces no segment") {
            for (map in listOf(maps.map(), maps.map(3000))) {
                val keys = randomKeys(3000).onEach { map.put(it, -it) }
                val segments = map.anatomy.leaves
                repeat(60) { round -> keys.forEach { map.put(it, it + round) } }
                (segments - map.anatomy.leaves.toSet()).size shouldBe 0
                map shouldHold keys.associateWith { it + 59 }
            }
        }

        val holdsObjects = !maps.map().anatomy.isRobinHood

        test("a scan gives the values that its own thread has put ahead of it") {
            val map = maps.map()
            val keys = randomKeys(5000).onEach { map.put(it, 0) }
            val entries = map.entries()
            repeat(1000) { entries.next() }
            keys.forEach { map.put(it, Long.MIN_VALUE) }
            entries.asSequence().map { it.second }.toList() shouldBe List(4000) { Long.MIN_VALUE }
        }

        test("forEach gives what its action has put ahead of it, and not what it has removed, even across a resize") {
            for (added in listOf(0, 20_000)) {
                val map = maps.map()
                val keys = randomKeys(5000).onEach { map.put(it, 0) }
                val seen = ArrayList<Pair<Long, Long>>()
                val ahead = map.entries().asSequence().drop(1000).map { it.first }.toList()
                val (gone, changed) = ahead.partition { it % 2 == 0L }
                map.forEach { key, value ->
                    seen += key to value
                    if (seen.size == 1000) {
                        randomKeys(added, seed = 2).forEach { map.put(it, 0) }
                        gone.forEach { map.remove(it) }
                        changed.forEach { map.put(it, it) }
                    }
                }
                val original = keys.toSet()
                seen.drop(1000).filter { it.first in original }.sortedBy { it.first } shouldBe
                    changed.sorted().map { it to it }
            }
        }

        test("clear counts out every key that shares a word") {
            val map = maps.map()
            for (key in randomKeys(100)) repeat(3) { map.put(map.anatomy.twinOf(key, it), 1) }
            map.clear()
            map shouldHold emptyMap()
        }

        test("removeIf spares an entry that changes after the filter has seen it") {
            val map = maps.map().apply { put(1, 10) }
            map.removeIf { key, _ -> map.replace(key, 11) } shouldBe false
            map shouldHold mapOf(1L to 11L)
        }

        test("compute functions: one that throws writes nothing") {
            val map = maps.map().apply { put(1, 10) }
            shouldThrow<ArithmeticException> { map.merge(1, 0) { old, operand -> old / operand } }
            map shouldHold mapOf(1L to 10L)
        }

        test("compute functions: one that resizes the map runs once") {
            val map = maps.tinyMap().apply { put(1, 10) }
            var runs = 0
            map.merge(1, 5) { old, operand ->
                runs++
                randomKeys(500).forEach { map.put(it, it) }
                old + operand
            } shouldBe 15
            runs shouldBe 1
            map shouldHold randomKeys(500).associateWith { it } + (1L to 15L)
        }

        test("compute functions: one that changes its own entry runs again, and is refused if it never stops") {
            val map = maps.map().apply { put(1, 10) }
            map.merge(1, 5) { old, operand -> (old + operand).also { if (old == 10L) map.put(1, 20) } } shouldBe 25
            shouldThrow<IllegalStateException> { map.merge(1, 5) { old, _ -> old.also { map.put(1, old + 1) } } }
                .message shouldContain "recursive update"
            map.put(1, 7)
            map shouldHold mapOf(1L to 7L)
        }

        test("compute functions: a tiny map gets its hints when one first loses").config(enabled = !holdsObjects) {
            val map = maps.map().apply { put(1, 10) }
            map.merge(1, 5, Long::plus)
            map.anatomy.isHinted shouldBe false
            map.merge(1, 5) { old, operand -> (old + operand).also { if (old == 15L) map.put(1, 20) } }
            map.anatomy.isHinted shouldBe true
            map shouldHold mapOf(1L to 25L)
        }

        test("compute functions: one that is stopped holds up nobody") {
            val map = maps.map().apply { put(1, 10) }
            var rivals = 40
            map.merge(1, 5) { old, operand ->
                if (rivals-- > 0) onThreads(1) { map.merge(1, 1, Long::plus) }
                old + operand
            } shouldBe 55
        }

        test("wrong previous value: each value put is returned by exactly one later put or remove, or is still there") {
            val map = maps.tinyMap()
            val keys = randomKeys(40).let { it + map.anatomy.twinOf(it[0]) + map.anatomy.twinOf(it[0], 2) }
            val logs = onThreads(8) { thread ->
                val random = Random(thread)
                val (given, taken) = List(2) { ArrayList<Long>() }
                repeat(scaled(30_000)) { step ->
                    // Half of them need the flag in a table of pairs.
                    val value = (step * 8L + thread) or (step.toLong() shl 63)
                    val puts = random.nextInt(10) < if (step / 500 % 2 == 0) 9 else 2
                    if (puts) given += value
                    val key = keys.random(random)
                    val previous = if (puts) map.put(key, value) else map.remove(key)
                    previous?.let(taken::add)
                }
                given to taken
            }
            val left = map.entries().asSequence().map { it.second }
            (logs.flatMap { it.second } + left).toLongArray() shouldBeKeys logs.flatMap { it.first }.toLongArray()
            map.anatomy.validate()
        }

        test("no merge is lost, and no count is seen to fall, while other keys shift and resize the map") {
            val map = maps.tinyMap()
            val counters = List(20) { it.toLong() } + map.anatomy.twinOf(0)
            val rounds = scaled(3000)
            val counting = AtomicInteger(4)
            onThreads(6) { thread ->
                if (thread < 4) {
                    val last = LongArray(counters.size)
                    try {
                        repeat(rounds * counters.size) {
                            val index = it % counters.size
                            check(map.get(counters[index]) ?: 0 >= last[index]) { "a count fell" }
                            last[index] = checkNotNull(map.merge(counters[index], 1, Long::plus))
                        }
                    } finally {
                        counting.decrementAndGet()
                    }
                } else {
                    val own = randomKeys(300, thread.toLong())
                    while (counting.get() > 0) {
                        check(own.all { map.putIfAbsent(it, it) } && own.all { map.remove(it) == it })
                    }
                }
            }
            map shouldHold counters.associateWith { 4L * rounds }
        }

        test("an OutOfMemoryError leaves the map whole") {
            runJvm(Ballast.flags, Starvation::class.java, maps.javaClass.name) shouldBe ""
        }
    })
