package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeGreaterThanOrEqualTo
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.shouldBe

/** How much memory a set takes, when it takes it, and what happens when there is none. */
abstract class MemorySuite(sets: SetFactory) :
    FunSpec({
        test("an empty set takes at most 256 bytes, however much it is read") {
            val set = sets.create()
            set.countPresent(randomKeys(100)) + set.removeAll(randomKeys(100)) + set.toArray().size shouldBe 0
            bytesOf(set, other = sets.create()) shouldBeLessThanOrEqualTo 256
        }

        test("a set of 100 keys takes at most 4 KB") {
            val sizes = (1L..200).map { bytesOf(sets.seeded(seed = it).with(randomKeys(100)), other = sets.create()) }
            sizes.max() shouldBeLessThanOrEqualTo 4096
        }

        test("a set grown from empty takes 16 bytes a key, on average from one to two million keys") {
            val keys = randomKeys(2_000_000)
            val set = sets.seeded().with(keys.copyOf(1_000_000))
            val samples = (1_000_000 until keys.size step 50_000).map {
                set.addAll(keys, it, it + 50_000)
                bytesOf(set).toDouble() / set.size()
            }
            samples.average() shouldBeLessThanOrEqualTo 16.0
        }

        for (maxLoad in listOf(0.2, 0.5, 0.75, 0.9)) {
            test("a large segment grows within 2% of a load of $maxLoad, under churn too") {
                val set = sets.seeded(Sizing.of(KEYS, 0, maxLoad))
                val anatomy = Anatomy(set)
                // One root takes all of the keys, and grows as in a large set.
                val keys = randomKeys(120_000).map { anatomy.keyWithHash(it shl 7) }
                val loads = keys.mapIndexedNotNull { index, key ->
                    val segment = anatomy.segmentOf(key)
                    set.add(key)
                    val grew = anatomy.segmentOf(key) !== segment && segment.size > 4000
                    if (index % 3 != 0) set.remove(key)
                    if (grew) anatomy.loadOf(segment) else null
                }
                loads.size shouldBeGreaterThan 1
                loads.filter { it !in maxLoad - 0.001..maxLoad + 0.02 } shouldBe emptyList()
            }
        }

        test("a drained set shrinks at the lowest load too") {
            val set = sets.seeded(Sizing.of(KEYS, 0, 0.01)).with(randomKeys(30_000))
            val peak = Anatomy(set).homeSlots
            set.removeAll(randomKeys(30_000))
            Anatomy(set).homeSlots shouldBeLessThan peak / 10
        }

        test("a large set grows by one segment of about 128 KB at a time") {
            val set = sets.seeded()
            val anatomy = Anatomy(set)
            // These keys all fall in one 128th of the table, which so grows as in a set of 50 million.
            val keys = randomKeys(400_000).map { anatomy.keyWithHash(it shl 7) }
            keys.take(40_000).forEach(set::add)
            val worst = keys.drop(40_000).maxOf { key -> bytesAllocatedBy { set.add(key) } }
            worst shouldBeGreaterThan 0
            worst shouldBeLessThan 3 * 128 * 1024
            anatomy.segments.maxOf { 8 * it.size } shouldBeLessThan 130 * 1024
        }

        test("the public constructors reserve room for the expected size") {
            bytesOf(sets.create(100_000)) / 8.0 / 100_000 shouldBeGreaterThanOrEqualTo 2.0
            Anatomy(sets.create(100_000)).withRoots().homeSlots.toDouble() / 100_000 shouldBeGreaterThanOrEqualTo 2.0
            val tight = Anatomy(sets.create(100_000, 0.8)).withRoots().homeSlots.toDouble() / 100_000
            tight shouldBeGreaterThanOrEqualTo 1 / 0.8
            tight shouldBeLessThan 1.15 / 0.8
        }

        test("adds and loads fill the very arrays that were reserved, and a load that outgrows them leaves none") {
            fun arraysOf(set: Any) = reachableFrom(set).filterIsInstance<LongArray>().filter { it.size > 1000 }.toSet()
            for (size in listOf(10_000, 100_000)) {
                val (added, loaded, outgrown) = List(3) { sets.seeded(Sizing.of(KEYS, size.toLong())) }
                val reserved = listOf(added, loaded).map(::arraysOf)
                randomKeys(size).forEach(added::add)
                loaded.addAll(randomKeys(size))
                outgrown.addAll(randomKeys(5 * size))
                for ((set, arrays) in listOf(added, loaded).zip(reserved)) {
                    (Anatomy(set).segments - arrays).size shouldBe 0
                }
                (arraysOf(outgrown) - Anatomy(outgrown).segments.toSet()).size shouldBe 0
            }
        }

        test("the first key of each reserved segment allocates nothing") {
            val keys = randomKeys(2000)
            // The JVM allocates when it links a call, and once more when that has become warm.
            val allocated = List(4) { sets.create(1_000_000).run { bytesAllocatedBy { for (key in keys) add(key) } } }
            allocated.min() shouldBeLessThan 1000
        }

        for (load in listOf(null, 0.05, 0.5, 0.9, 0.99)) {
            fun sizingFor(size: Int) = if (load ==
                null
            ) {
                Sizing.of(KEYS, size.toLong())
            } else {
                Sizing.of(KEYS, size.toLong(), load)
            }

            test("a set does not grow before its expected size, at a load of ${load ?: "its choice"}") {
                for (size in listOf(1, 200, 1000, 4097, 50_000)) {
                    val set = sets.seeded(sizingFor(size))
                    val anatomy = Anatomy(set)
                    // Each segment comes with its first key.
                    val used = randomKeys(size).mapTo(HashSet()) { key -> anatomy.segmentOf(key.also(set::add)) }
                    withClue("$size keys") { (used - anatomy.segments.toSet()).size shouldBe 0 }
                }
            }

            test("a set never shrinks below its expected size, at a load of ${load ?: "its choice"}") {
                for (size in listOf(100, 5000)) {
                    val set = sets.seeded(sizingFor(size))
                    val reserved = sizingFor(size).reserved()
                    val peak = Anatomy(set.with(randomKeys(10 * size))).homeSlots
                    // In a heap that seems full, if only of garbage, the room would come back with the next keys.
                    collectGarbage()
                    set.clear()
                    val left = Anatomy(set).homeSlots
                    left shouldBeLessThan peak
                    // A split rounds each half down.
                    left shouldBeGreaterThanOrEqualTo reserved - Anatomy(set).segments.size
                }
            }
        }

        test("single operations allocate nothing unless the set resizes") {
            val keys = randomKeys(20_000)
            val set = sets.seeded(Sizing.of(KEYS, keys.size.toLong(), 0.75))
            var hits = 0
            val round = {
                for (key in keys) if (!set.contains(key) && set.add(key) && !set.add(key)) hits++
                for (key in keys) if (set.contains(key) && set.remove(key) && !set.remove(key)) hits++
            }
            round()
            // The JVM allocates a little on a thread whose code it compiles, but not in every round.
            List(5) { bytesAllocatedBy(round) }.min() shouldBe 0L
            hits shouldBe 6 * 2 * keys.size
        }

        test("a bulk lookup or removal allocates under 2 KB of buffers, however many keys it has") {
            val keys = randomKeys(20_000)
            val results = BooleanArray(keys.size)
            val set = sets.seeded(Sizing.of(KEYS, keys.size.toLong(), 0.75))
            var hits = 0
            val round = {
                for (key in keys) set.add(key)
                hits += set.countPresent(keys) + set.countPresent(keys, results) + set.removeAll(keys, results)
            }
            round()
            List(5) { bytesAllocatedBy(round) }.min() shouldBeLessThanOrEqualTo 3 * 1700L
            hits shouldBe 6 * 3 * keys.size
        }

        test("an OutOfMemoryError leaves the set whole, and keys can be removed with no memory at all") {
            runJvm(Ballast.flags, Starvation::class.java, sets.javaClass.name)
        }
    })
