package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.property.Arb
import io.kotest.property.PropTestConfig
import io.kotest.property.arbitrary.element
import io.kotest.property.arbitrary.int
import io.kotest.property.arbitrary.long
import io.kotest.property.checkAll
import kotlin.random.Random

/** Applies the same random operations to a set and to a `HashSet`, in tides that fill and drain them. */
private class Lockstep(val set: ConcurrentLongSet, val universe: LongArray, val random: Random) {
    private val model = HashSet<Long>()

    fun run() {
        for (addShare in listOf(0.9, 0.5, 0.05, 0.7, 0.0)) {
            repeat(2 * universe.size) {
                when (random.nextInt(400)) {
                    0 -> removeInScan()
                    in 1..4 -> bulk()
                    else -> single(addShare)
                }
            }
            set shouldHold model.toLongArray()
        }
    }

    private fun single(addShare: Double) {
        val key = universe.random(random)
        check(set.contains(key) == key in model) { "contains($key)" }
        if (random.nextDouble() < addShare) {
            check(set.add(key) == model.add(key)) { "add($key)" }
        } else {
            check(set.remove(key) == model.remove(key)) { "remove($key)" }
        }
        check(set.size() == model.size.toLong()) { "size after a write of $key" }
    }

    private fun bulk() {
        val bulk = bulkOperations.random(random)
        val keys = LongArray(random.nextInt(40)) { universe.random(random) }
        val results = BooleanArray(keys.size)
        bulk.wholeWithResults(set, keys, results) shouldBe results.count { it }
        results.toList() shouldBe keys.map { bulk.model(model, it) }
    }

    private fun removeInScan() {
        val residue = random.nextInt(7)
        set.removeIf { it.mod(7) == residue } shouldBe model.removeIf { it.mod(7) == residue }
    }
}

private val universes = mapOf<String, (ConcurrentLongSet, Int, Random) -> LongArray>(
    "scattered and special keys" to { set, size, random -> specialKeys(set) + randomKeys(size, random.nextLong()) },
    "keys that crowd into a few homes" to { set, size, random ->
        val homes = listOf(0.0, random.nextDouble(), 1 - 1e-9)
        LongArray(size / 3 + 1) { Anatomy(set).keyAt(homes.random(random), random.nextInt() and 6.inv()) }
    },
)

/** Seeded random histories, checked against `HashSet` and the table's invariants. */
abstract class PropertySuite(sets: SetFactory) :
    FunSpec({
        for ((name, universe) in universes) {
            test("a set of any sizing agrees with HashSet on $name") {
                checkAll(
                    PropTestConfig(seed = 2018, iterations = scaled(150)),
                    Arb.long(),
                    Arb.element(0.1, 0.5, 0.75, 0.9, 0.99),
                    Arb.element(1, 2, 4, 16),
                    Arb.element(32, 256, 1 shl 15),
                    Arb.int(1..600),
                ) { seed, load, smallest, largest, size ->
                    val set = sets.create(sizing(load, smallest, largest), seed)
                    val random = Random(seed)
                    Lockstep(set, universe(set, size, random), random).run()
                }
            }
        }
    })
