package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.shouldBe
import java.util.SplittableRandom
import java.util.concurrent.atomic.AtomicBoolean

/** So many keys, drawn from so many. */
fun drawnKeys(count: Int, space: Int, seed: Long = 1): LongArray =
    SplittableRandom(seed).longs(count.toLong(), 0, space.toLong()).toArray()

/** Batches that are large enough to be merged into their segments. */
abstract class LoadSuite(sets: SetFactory) :
    FunSpec({
        val sizings = mapOf(
            "unsized" to { sets.seeded() },
            "presized" to { sets.seeded(Sizing.of(KEYS, 60_000)) },
            "sparse" to { sets.seeded(Sizing.of(KEYS, 0, 0.05)) },
            "dense" to { sets.seeded(Sizing.of(KEYS, 0, 0.99)) },
            "tiny" to { sets.tiny() },
        )
        for ((name, create) in sizings) {
            test("batch after batch into a $name set gives the results of single adds") {
                val set = create()
                val model = HashSet<Long>()
                for ((size, space) in listOf(70 to 90, 3000 to 5, 900 to 2000, 40_000 to 60_000, 25_000 to 150_000)) {
                    val keys = drawnKeys(size, space) + specialKeys(set)
                    val results = BooleanArray(keys.size) { it % 2 == 0 }
                    val expected = keys.map(model::add)
                    set.addAll(keys, results) shouldBe expected.count { it }
                    withClue("$size of $space") { keys.indices.find { results[it] != expected[it] } shouldBe null }
                    val more = drawnKeys(size, space, seed = 2)
                    set.addAll(more) shouldBe more.count(model::add)
                    set shouldHold model.toLongArray()
                }
            }
        }

        test("keys that share their low bits are loaded whole, even if a sample of them hides one that does not") {
            for (stranger in listOf(0, 1)) {
                val set = sets.seeded().with(randomKeys(500, seed = 2))
                val keys = randomKeys(50_000).map { Anatomy(set).keyWithHash(it shl 6) }.toLongArray()
                if (stranger == 1) keys[1] = Anatomy(set).keyWithHash(1)
                set.addAll(keys) shouldBe keys.size
                set shouldHold keys + randomKeys(500, seed = 2)
            }
        }

        test("a large batch replaces each segment, and a small one none") {
            for ((size, kept) in listOf(50_000 to 0.0, 3000 to 1.0)) {
                val set = sets.seeded(Sizing.of(KEYS, 100_000)).with(randomKeys(10_000, seed = 2))
                val before = Anatomy(set).segments
                set.addAll(randomKeys(size))
                (before intersect Anatomy(set).segments.toSet()).size.toDouble() / before.size shouldBe kept
            }
        }

        test("a loaded set takes the memory of one that was filled key by key") {
            val sizes = generateSequence(100) { it + it / 3 }.takeWhile { it < scaled(1_000_000) }.toList()
            val ratios = sizes.map { size ->
                val keys = randomKeys(size)
                bytesOf(sets.seeded().with(keys)).toDouble() / bytesOf(sets.seeded().apply { keys.forEach(::add) })
            }
            ratios.average() shouldBeLessThan 1.03
        }

        test("many repeats of few keys leave a small table") {
            for (space in listOf(1, 10, 1000, 20_000)) {
                val keys = drawnKeys(scaled(4_000_000), space)
                val single = sets.seeded().apply { repeat(space) { add(it.toLong()) } }
                withClue(space) { bytesOf(sets.seeded().with(keys)) shouldBeLessThan bytesOf(single) * 5 / 4 }
            }
        }

        test("a load allocates, besides the table, no more than twice its arrays") {
            for (size in listOf(5000, 300_000)) {
                val keys = randomKeys(size)
                val results = BooleanArray(size)
                for ((given, load) in listOf<Pair<Long, ConcurrentLongSet.() -> Int>>(
                    8L * size to { addAll(keys) },
                    9L * size to { addAll(keys, results) },
                )) {
                    val set = sets.seeded()
                    val allocated = bytesAllocatedBy { set.load() }
                    // Building a segment leaves a kilobyte of garbage, as any rebuild does.
                    allocated - bytesOf(set) shouldBeLessThanOrEqualTo 2 * given + 1200 * Anatomy(set).segments.size
                }
            }
        }

        test("a load and adds that race for a presized set's first segments lose no key") {
            val (loaded, added) = listOf(randomKeys(6000), randomKeys(8, seed = 2))
            repeat(scaled(400)) { round ->
                val set = sets.seeded(Sizing.of(KEYS, 6000))
                val begun = AtomicBoolean()
                onThreads(2) { thread ->
                    if (thread == 0) {
                        begun.set(true)
                        set.addAll(loaded)
                    } else {
                        while (!begun.get()) Thread.yield()
                        repeat(round % 50 * 100) { Thread.onSpinWait() }
                        added.count(set::add)
                    }
                } shouldBe listOf(loaded.size, added.size)
                set shouldHold loaded + added
            }
        }

        test("loads, single adds and removes that race account for every key") {
            val keys = randomKeys(30_000)
            repeat(scaled(16)) {
                val set = sets.seeded()
                val balances = onThreads(4) { thread ->
                    val wins = BooleanArray(keys.size)
                    when (thread) {
                        0 -> keys.forEachIndexed { index, key -> wins[index] = set.add(key) }
                        1 -> keys.forEachIndexed { index, key -> wins[index] = index % 3 == 0 && set.remove(key) }
                        else -> set.addAll(keys, wins)
                    }
                    wins.map { won ->
                        if (!won) {
                            0
                        } else if (thread == 1) {
                            -1
                        } else {
                            1
                        }
                    }
                }
                val net = keys.indices.map { index -> balances.sumOf { it[index] } }
                net.filter { it !in 0..1 } shouldBe emptyList()
                set shouldHold keys.filterIndexed { index, _ -> net[index] == 1 }.toLongArray()
            }
        }
    })
