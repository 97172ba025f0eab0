package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import java.lang.ref.WeakReference
import java.util.SplittableRandom
import java.util.concurrent.atomic.AtomicInteger
import kotlin.concurrent.thread
import kotlin.random.Random

/** Keys that a table might mistake for a marker, as they are or once they are hashed. */
fun specialKeys(set: ConcurrentLongSet): LongArray {
    val bits = listOf(0, 1, 2, 7, 8, -1, -2, -8, 1L shl 62, -(1L shl 62), Long.MIN_VALUE, Long.MAX_VALUE)
    return (bits + bits.map(Anatomy(set)::keyWithHash)).distinct().toLongArray()
}

private val patterns = mapOf<String, (Long) -> Long>(
    "a sequence" to { it },
    "a falling sequence" to { -it },
    "a stride of 1,000" to { it * 1000 },
    "a stride of 2^16" to { it shl 16 },
    "a stride of 2^32" to { it shl 32 },
    "a stride of 2^44" to { it shl 44 },
    "keys that differ only in their highest bits" to { it shl 48 },
    "bit-reversed keys" to { java.lang.Long.reverse(it) },
    "the bits of doubles" to { it.toDouble().toRawBits() },
    "keys with one hashCode" to { (it shl 32) or it },
)

private val startVirtualThread = Thread::class.java.methods.find { it.name == "startVirtualThread" }

/**
 * Kinds of fault that users of other hash tables have met, measured in steps, slots and bytes. Those that need a
 * race are in [StressSuite], and those of streams and callbacks in [ScanSuite].
 */
abstract class HazardSuite(sets: SetFactory) :
    FunSpec({
        test("churn: adding and removing fresh keys for ever takes memory in proportion to the live keys") {
            val live = 2000
            val set = sets.seeded().with(LongArray(live) { it.toLong() })
            val fresh = bytesOf(set)
            for (key in 0L until scaled(400_000)) {
                check(set.add(key + live) && set.remove(key))
                if (key % 20_000 == 0L) bytesOf(set) shouldBeLessThan 3 * fresh
            }
            Anatomy(set).validate()
        }

        test("never shrinking: a drained set gives back its memory, and has few slots to scan") {
            val keys = randomKeys(200_000)
            val set = sets.seeded().with(keys)
            val bytes = bytesOf(set)
            val slots = Anatomy(set).homeSlots
            set.removeAll(keys, 100, keys.size)
            bytesOf(set) shouldBeLessThan bytes / 50
            Anatomy(set).homeSlots shouldBeLessThan slots / 100
            set shouldHold keys.copyOf(100)
        }

        test("removed keys kept: nothing keeps a replaced segment or a dropped set from the collector") {
            fun segmentsOfDroppedSet(): List<WeakReference<Any>> {
                val keys = randomKeys(2000)
                val set = sets.seeded().with(keys)
                val replaced = Anatomy(set).leaves
                onThreads(4) { repeat(20) { set.removeAll(keys) + set.addAll(keys) } }
                return (replaced + Anatomy(set).leaves).map(::WeakReference)
            }
            survivors(segmentsOfDroppedSet()) shouldBe 0
        }

        test("quadratic copy: copying in iteration order takes the steps that a shuffled copy does") {
            fun stepsToCopy(keys: LongArray): Long {
                val copy = sets.create()
                val anatomy = Anatomy(copy)
                return keys.sumOf { key -> anatomy.stepsToAdd(key).toLong().also { copy.add(key) } }
            }
            val order = sets.create().with(randomKeys(100_000)).toArray()
            val shuffled = order.clone().apply { shuffle(Random(1)) }
            stepsToCopy(order) shouldBeLessThan stepsToCopy(shuffled) * 5 / 4
        }

        // Keys that are objects cannot be aimed at a slot, and those with one hash code have tests of their own.
        val placesKeys = Anatomy(sets.create()).placesKeys

        for ((name, pattern) in patterns.filterKeys { placesKeys || "hashCode" !in it }.toList().sample(oneIn = 2)) {
            test("patterned keys: the space and steps of random keys suffice for $name") {
                val keys = LongArray(40_000) { pattern(it.toLong()) }
                for (seed in listOf(0L, -1L, 0x1234_5678_9ABC_DEFL).sample(oneIn = 3)) {
                    val random = sets.seeded(seed = seed).with(randomKeys(keys.size))
                    val set = sets.seeded(seed = seed).with(keys)
                    set shouldHold keys
                    bytesOf(set) shouldBeLessThan bytesOf(random) * 5 / 4
                    Anatomy(set).meanDistanceFromHome() shouldBeLessThan 1.5 * Anatomy(random).meanDistanceFromHome()
                }
            }
        }

        test("special keys: each behaves as any key does, alone and together") {
            for (set in listOf(sets.create(), sets.seeded(seed = 0), sets.tiny())) {
                val keys = specialKeys(set)
                for (key in keys) {
                    withClue(key) {
                        listOf(set.contains(key), set.remove(key), set.add(key), set.add(key)) shouldBe
                            listOf(false, false, true, false)
                        keys.count(set::contains) shouldBe 1
                        set shouldHold longArrayOf(key)
                        set.remove(key) shouldBe true
                    }
                }
                set.with(keys + randomKeys(1000)) shouldHold keys + randomKeys(1000)
                set.removeAll(randomKeys(1000))
                set shouldHold keys
            }
        }

        test("full table: a miss ends at every size and load") {
            for (load in listOf(0.01, 0.5, 0.75, 0.99).sample(oneIn = 3)) {
                val set = sets.seeded(Sizing.of(KEYS, 0, load))
                val anatomy = Anatomy(set)
                val atEitherEnd = (0..7).flatMap { listOf(anatomy.keyAt(0.0, it), anatomy.keyAt(1 - 1e-9, it)) }
                val absent = randomKeys(50, seed = 2) + atEitherEnd
                for (key in randomKeys(1500)) {
                    set.add(key)
                    set.countPresent(absent) + set.removeAll(absent) shouldBe 0
                }
                anatomy.validate()
            }
        }

        test("update that resizes: it returns the right value, and takes effect") {
            val set = sets.tiny()
            val anatomy = Anatomy(set)
            for ((update, present) in listOf(set::add to true, set::remove to false)) {
                val resizes = randomKeys(3000).count { key ->
                    val segment = anatomy.leafOf(key)
                    listOf(update(key), set.contains(key), update(key)) shouldBe listOf(true, present, false)
                    anatomy.leafOf(key) !== segment
                }
                resizes shouldBeGreaterThan 100
            }
        }

        test("per-thread state: short-lived threads leave nothing behind") {
            val (count, together) = if (startVirtualThread == null) scaled(3200) to 10 else scaled(1_000_000) to 1000
            val set = sets.seeded().with(randomKeys(1000))
            val successes = AtomicInteger()

            fun runThreads(total: Int) = List(total / together) { batch ->
                val threads = List(together) {
                    val key = batch.toLong() * together + it
                    val task = Runnable { if (set.add(key) && set.remove(key)) successes.incrementAndGet() }
                    startVirtualThread?.invoke(null, task) as Thread? ?: thread(block = task::run)
                }
                threads.forEach(Thread::join)
                WeakReference(threads.first())
            }

            // Removed strings lead to rebuilds, and a segment's first one may give it another size.
            for (key in 0L until 20_000) check(set.add(key) && set.remove(key))
            runThreads(1000)
            // The pages of strings hold removed ones for a while, which the test of churn bounds.
            fun bytesBesidePages() =
                bytesOf(set, other = reachableFrom(set).filterIsInstance<ByteArray>().toTypedArray())
            val setBefore = bytesBesidePages()
            // A descriptor that exists already may grow to fit the longest shift, which is some dozens of slots.
            val poolLimit = bytesOf(DescriptorPool.descriptors) + 4096L * DescriptorPool.descriptors.size
            val threads = runThreads(count)
            successes.get() shouldBe 1000 + count
            bytesBesidePages() shouldBeLessThan setBefore + 4096
            bytesOf(DescriptorPool.descriptors) shouldBeLessThan poolLimit
            // The JVM may still be letting go of the last few.
            survivors(threads.dropLast(threads.size / 10)) shouldBe 0
        }

        for (batch in listOf(1, 100, 2000, 14_000).sample(oneIn = 2)) {
            test("work list: taking the first $batch keys of a scan again and again does not crowd the rest") {
                val fresh = SplittableRandom(2)
                val set = sets.seeded(Sizing.of(KEYS, 23_000, 0.75)).with(randomKeys(20_000))
                val anatomy = Anatomy(set)
                val slots = anatomy.homeSlots
                repeat(scaled(20)) {
                    repeat(maxOf(1, 10_000 / batch)) {
                        check(set.removeAll(set.firstKeys(batch)) == batch)
                        repeat(batch) { set.add(fresh.nextLong()) }
                    }
                    // Crowding shows as distance, or as the slots that a rebuild spends to relieve it.
                    anatomy.meanDistanceFromHome() shouldBeLessThan 4.0
                    anatomy.homeSlots shouldBeLessThan 2 * slots
                }
            }
        }

        if (placesKeys) aimedKeys(sets)
        if (placesKeys && Anatomy(sets.create()).isRobinHood) orderedKeys(sets)
    })

private fun FunSpec.aimedKeys(sets: SetFactory) {
    for ((place, fraction) in mapOf("first" to 0.0, "middle" to 0.5, "last" to 1 - 1e-9)) {
        test("one home: keys that all belong in the $place slot work, in proportionate memory") {
            val set = sets.seeded()
            val anatomy = Anatomy(set)
            val keys = LongArray(1500) { anatomy.keyAt(fraction, lowBits = it shl 3) }.apply { shuffle(Random(1)) }
            keys.count(set::add) shouldBe keys.size
            set shouldHold keys
            bytesOf(set) / keys.size shouldBeLessThan 256
            set.removeAll(keys, 10, keys.size) shouldBe keys.size - 10
            set shouldHold keys.copyOf(10)
        }
    }
}

/** Only a Robin Hood table has a tail, and can tell from its order that keys are crowded. */
private fun FunSpec.orderedKeys(sets: SetFactory) {
    test("crowding: a rebuild spreads out keys that fill only a quarter of their segment") {
        val set = sets.seeded()
        val anatomy = Anatomy(set)
        val keys = LongArray(300) { anatomy.keyAt(0.25 * it / 300, lowBits = 0) }
        set.addAll(keys)
        anatomy.rebuildAround(keys[0])
        anatomy.meanDistanceFromHome() shouldBeLessThan 2.0
        set shouldHold keys
    }

    test("tail overflow: a run that reaches the end of a nearly empty segment gets a longer tail") {
        val set = sets.seeded(Sizing.of(KEYS, 3000))
        val anatomy = Anatomy(set).withRoots()
        val slots = anatomy.homeSlots
        val keys = LongArray(100) { anatomy.keyAt(1 - 1e-9, lowBits = it shl 8) }
        val original = anatomy.segmentOf(keys[0])
        for (count in 1..keys.size) {
            set.add(keys[count - 1]) shouldBe true
            set shouldHold keys.copyOf(count)
        }
        (anatomy.segmentOf(keys[0]) === original) shouldBe false
        anatomy.homeSlots shouldBeLessThan 2 * slots
    }
}
