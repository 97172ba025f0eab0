package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.util.Spliterator
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import java.util.function.LongConsumer
import java.util.stream.LongStream

/** Every way to pass each key to a callback. */
val scans = mapOf<String, ConcurrentLongSet.(LongConsumer) -> Unit>(
    "forEach" to { forEach(it) },
    "longIterator" to { action ->
        val keys = longIterator()
        while (keys.hasNext()) action.accept(keys.nextLong())
    },
    "stream" to { stream().forEach(it) },
    "removeIf" to { action -> removeIf { key -> false.also { action.accept(key) } } },
    "the view's iterator" to { action -> for (key in asSet()) action.accept(key) },
)

/** The keys that a scan passes to its callback, in order. */
fun ConcurrentLongSet.seenBy(scan: ConcurrentLongSet.(LongConsumer) -> Unit, onKey: (Long) -> Unit = {}): LongArray {
    val seen = LongStream.builder()
    scan(seen.andThen { onKey(it) })
    return seen.build().toArray()
}

private fun Spliterator.OfLong.pieces(): List<Spliterator.OfLong> =
    trySplit()?.let { it.pieces() + pieces() } ?: listOf(this)

private fun Spliterator.OfLong.drain() = LongStream.builder().also { forEachRemaining(it) }.build().toArray()

/** Iterators, streams and the operations built on them. */
abstract class ScanSuite(sets: SetFactory) :
    FunSpec({
        val keys = randomKeys(2000)
        val others = randomKeys(10_000, seed = 2)

        fun LongArray.shouldSeeOnce(staying: LongArray) {
            toSet().size shouldBe size
            (toSet() - others.toSet()).toLongArray() shouldBeKeys staying
        }

        for ((name, scan) in scans) {
            test("$name sees each key once, and repeats its order while the set is unchanged") {
                for (size in listOf(0, 1, 2, 17, 2000)) {
                    for (set in listOf(sets.create(), sets.create(20_000), sets.tiny())) {
                        set.addAll(keys, 0, size)
                        val order = set.seenBy(scan)
                        order shouldBeKeys keys.copyOf(size)
                        set.addAll(keys, 0, size)
                        set.removeAll(others, 0, 100)
                        set.seenBy(scan) shouldBe order
                        set.toArray() shouldBe order
                    }
                }
            }

            test("$name sees the keys that stay once, while its callback grows the set") {
                val set = sets.tiny().with(keys)
                var next = 0
                val seen = set.seenBy(scan) { repeat(5) { if (next < others.size) set.add(others[next++]) } }
                seen.shouldSeeOnce(keys)
                set shouldHold keys + others
            }

            test("$name sees the keys that stay once, while its callback shrinks the set") {
                val set = sets.tiny().with(keys + others)
                var next = 0
                val seen = set.seenBy(scan) { repeat(5) { if (next < others.size) set.remove(others[next++]) } }
                seen.shouldSeeOnce(keys)
                set shouldHold keys
            }

            test("$name sees a key once, though its callback removes it and adds it back") {
                val set = sets.tiny().with(keys)
                set.seenBy(scan) { check(set.remove(it) && set.add(it)) } shouldBeKeys keys
            }

            test("$name holds up no writer") {
                val set = sets.seeded().with(keys)
                var written = emptyList<Int>()
                set.seenBy(scan) {
                    if (written.isEmpty()) written = onThreads(1) { set.addAll(others) + set.removeAll(others) }
                }.shouldSeeOnce(keys)
                written shouldBe listOf(2 * others.size)
            }

            test("$name ends when its callback throws, and leaves the set whole") {
                val set = sets.tiny().with(keys)
                val failure = ArithmeticException()
                var calls = 0
                shouldThrow<ArithmeticException> { set.scan { if (++calls == 700) throw failure } }
                    .shouldBeSameInstanceAs(failure)
                calls shouldBe 700
                set shouldHold keys
                set.removeAll(keys) shouldBe keys.size
            }
        }

        test("scans that read a segment whole, and those that start on it block by block, keep one order") {
            val set = sets.create(40_000).with(randomKeys(40_000))
            val order = set.toArray()
            order shouldBeKeys randomKeys(40_000)
            for (scan in scans.values) set.seenBy(scan).contentEquals(order) shouldBe true
        }

        test("an iterator reaches its first key without reading a whole segment") {
            val set = sets.create(40_000).with(randomKeys(40_000))
            List(5) { bytesAllocatedBy { set.firstKeys(1) } }.min() shouldBeLessThan 1000
        }

        test("an iterator meets no key that its own thread has removed, or cleared") {
            for (set in listOf(sets.seeded(), sets.create(20_000), sets.tiny())) {
                val iterator = set.with(others).longIterator()
                repeat(others.size / 4) {
                    set.remove(iterator.nextLong()) shouldBe true
                    set.remove(others[it])
                }
                set.clear()
                iterator.hasNext() shouldBe false
            }
        }

        test("an iterator refuses to go past its end, or to remove without a key in hand") {
            val set = sets.create().with(longArrayOf(7))
            val iterator = set.longIterator()
            shouldThrow<IllegalStateException> { iterator.remove() }
            iterator.nextLong() shouldBe 7L
            iterator.hasNext() shouldBe false
            iterator.remove()
            shouldThrow<IllegalStateException> { iterator.remove() }
            shouldThrow<NoSuchElementException> { iterator.nextLong() }
            set shouldHold longArrayOf()
        }

        test("an iterator's remove does nothing if its key has gone") {
            val set = sets.tiny().with(keys)
            val iterator = set.longIterator()
            val key = iterator.nextLong()
            set.remove(key)
            iterator.remove()
            set shouldHold keys.filter { it != key }.toLongArray()
        }

        test("an iterator that removes as it goes misses nothing") {
            for (set in listOf(sets.seeded(), sets.tiny())) {
                val iterator = set.with(keys).longIterator()
                val seen = LongArray(keys.size) { iterator.nextLong().also { if (it % 8 != 0L) iterator.remove() } }
                iterator.hasNext() shouldBe false
                seen shouldBeKeys keys
                set shouldHold keys.filter { it % 8 == 0L }.toLongArray()
            }
        }

        test("removeIf removes what its filter accepts, and says whether this call removed any") {
            val set = sets.tiny().with(keys)
            set.removeIf { it < 0 } shouldBe true
            set.removeIf { it < 0 } shouldBe false
            set shouldHold keys.filter { it >= 0 }.toLongArray()
            set.removeIf { set.remove(it) } shouldBe false
            set.with(keys).asSet().removeIf { set.remove(it) } shouldBe false
            set shouldHold longArrayOf()
        }

        test("removeIf keeps the removals that it made before its filter threw") {
            val set = sets.tiny().with(keys)
            val accepted = HashSet<Long>()
            shouldThrow<ArithmeticException> {
                set.removeIf { if (accepted.size == 1500) throw ArithmeticException() else accepted.add(it) }
            }
            set shouldHold keys.filterNot { it in accepted }.toLongArray()
        }

        test("clear empties the set, which can be filled again") {
            val set = sets.tiny().with(keys)
            set.clear()
            set shouldHold longArrayOf()
            set.with(others) shouldHold others
        }

        test("a stream starts its scan at its terminal operation") {
            val set = sets.create()
            val stream = set.stream()
            val boxed = set.asSet().stream()
            set.addAll(keys)
            stream.toArray() shouldBeKeys keys
            boxed.count() shouldBe keys.size.toLong()
        }

        test("spliterators are concurrent and distinct, and never sized") {
            val set = sets.create().with(keys)
            for (spliterator in listOf(set.stream().spliterator(), set.asSet().spliterator())) {
                for (part in listOf(spliterator.trySplit(), spliterator)) {
                    part.hasCharacteristics(Spliterator.CONCURRENT or Spliterator.DISTINCT) shouldBe true
                    part.characteristics() and (Spliterator.SIZED or Spliterator.SUBSIZED) shouldBe 0
                }
            }
        }

        test("a spliterator splits into many small parts that share no key") {
            for (set in listOf(sets.seeded(), sets.tiny())) {
                val parts = set.with(others).stream().spliterator().pieces().map { it.drain() }
                parts.size shouldBeGreaterThan 7
                parts.maxOf { it.size } shouldBeLessThan others.size / 4
                parts.reduce(LongArray::plus) shouldBeKeys others
            }
        }

        test("a spliterator may split part way through its scan, and after the set has grown") {
            for (taken in listOf(1, 300, 1100, 1999)) {
                val set = sets.tiny().with(keys)
                val spliterator = set.stream().spliterator()
                val seen = LongStream.builder()
                repeat(taken) { spliterator.tryAdvance(seen) }
                set.addAll(others)
                spliterator.pieces().forEach { it.forEachRemaining(seen) }
                seen.build().toArray().shouldSeeOnce(keys)
            }
        }

        test("a parallel stream runs on several threads, and sees each key once") {
            val threads = ConcurrentHashMap.newKeySet<Thread>()
            val twoThreads = CountDownLatch(2)
            val seen = sets.create().with(others).stream().parallel().map {
                if (threads.add(Thread.currentThread())) twoThreads.countDown()
                check(twoThreads.await(hangSeconds, TimeUnit.SECONDS)) { "the stream did not split" }
                it
            }
            seen.toArray() shouldBeKeys others
            threads.size shouldBeGreaterThan 1
        }

        test("a paused iterator pins one replaced segment, and a finished one none") {
            val set = sets.seeded().with(keys)
            val iterator = set.longIterator()
            val first = iterator.nextLong()
            repeat(3) {
                set.addAll(others)
                set.removeAll(others)
            }
            Anatomy.deadSegmentsHeldBy(iterator) shouldBe 1
            (iterator.asSequence().toList() + first).toLongArray().shouldSeeOnce(keys)
            Anatomy.deadSegmentsHeldBy(iterator) shouldBe 0
        }
    })
