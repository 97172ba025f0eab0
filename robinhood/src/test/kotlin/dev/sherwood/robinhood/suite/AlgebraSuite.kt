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
import java.util.concurrent.atomic.AtomicBoolean

/** A set as a user would write it, which has only the methods that the interface demands. It counts its scans. */
class ForeignSet(private val inner: ConcurrentLongSet) : ConcurrentLongSet by inner {
    var scans = 0

    override fun longIterator() = inner.longIterator().also { scans++ }
}

private fun LongRange.keys() = toList().toLongArray()

private val ranges = listOf(LongRange.EMPTY, 0L..0, 0L..99, 50L..3000, 0L..3000, 1L..3001)

/** Copies, and operations between two sets. */
abstract class AlgebraSuite(sets: SetFactory) :
    FunSpec({
        val kinds = mapOf<String, (LongRange) -> ConcurrentLongSet>(
            "its own kind" to { sets.create().with(it.keys()) },
            "a user's" to { ForeignSet(sets.tiny().with(it.keys())) },
        )
        for ((name, make) in kinds) {
            test("each operation between sets agrees with HashSet, either way round with a set of $name") {
                for ((left, right) in ranges.flatMap { left -> ranges.map { left to it } }) {
                    for ((one, other) in listOf(make to kinds.values.first(), kinds.values.first() to make)) {
                        val (a, b) = left.toSet() to right.toSet()
                        val argument = other(right)
                        fun ConcurrentLongSet.gives(change: Int, keys: Set<Long>, call: ConcurrentLongSet.() -> Long) {
                            call() shouldBe change
                            toArray() shouldBeKeys keys.toLongArray()
                        }
                        withClue("$left and $right") {
                            one(left).gives((b - a).size, a + b) { addAll(argument) }
                            one(left).gives((a intersect b).size, a - b) { removeAll(argument) }
                            one(left).gives((a - b).size, a intersect b) { retainAll(argument) }
                            one(left).containsAll(argument) shouldBe a.containsAll(b)
                            one(left).contentEquals(argument) shouldBe (a == b)
                            argument.copy().toArray() shouldBeKeys right.keys()
                        }
                    }
                }
            }

            test("a set of $name may be its own argument") {
                with(make(0L..2999)) {
                    listOf(addAll(this), retainAll(this), containsAll(this), contentEquals(this)) shouldBe
                        listOf(0L, 0L, true, true)
                    listOf(removeAll(this), size()) shouldBe listOf(3000L, 0L)
                }
            }
        }

        test("removeAll scans only the smaller set") {
            for (isLargeFirst in listOf(true, false)) {
                val (small, large) = listOf(0L..9, 0L..999).map { ForeignSet(sets.create().with(it.keys())) }
                (if (isLargeFirst) large.removeAll(small) else small.removeAll(large)) shouldBe 10
                listOf(small.scans, large.scans) shouldBe listOf(1, 0)
            }
        }

        test("a size that is too high does not make equal sets differ") {
            val (one, other) = List(2) { sets.create().with(randomKeys(100)) }
            Anatomy(one).inflateCount(1)
            listOf(one.contentEquals(other), other.contentEquals(one), other.containsAll(one)) shouldBe List(3) { true }
            other.add(1)
            listOf(one.contentEquals(other), other.contentEquals(one)) shouldBe listOf(false, false)
        }

        test("a copy is whole, of the same class, and apart from its original") {
            for (size in listOf(0, 1, 100, 60_000)) {
                for (set in listOf(sets.create(), sets.create(50_000), sets.create(0, 0.1), sets.tiny())) {
                    val keys = randomKeys(size) + specialKeys(set).take(size)
                    val copy = set.with(keys).copy()
                    copy.javaClass shouldBe set.javaClass
                    set.clear()
                    copy shouldHold keys
                    copy.with(randomKeys(1000, seed = 2)) shouldHold keys + randomKeys(1000, seed = 2)
                    set shouldHold longArrayOf()
                }
            }
        }

        test("a copy keeps its original's load, and reserves nothing") {
            Anatomy(sets.create(0, 0.1).with(randomKeys(5000)).copy()).homeSlots shouldBeGreaterThan 50_000
            bytesOf(sets.create(2_000_000).with(randomKeys(100)).copy(), other = sets.create()) shouldBeLessThan 4096
        }

        test("quadratic copy: a copy that is refilled in its original's order is no worse than any set") {
            val original = sets.seeded().with(randomKeys(100_000))
            val (copied, fresh) = listOf(original.copy().apply { clear() }, sets.create()).map { set ->
                val anatomy = Anatomy(set)
                original.toArray().sumOf { key -> anatomy.stepsToAdd(key).toLong().also { set.add(key) } }
            }
            copied shouldBeLessThan fresh * 3 / 2
        }

        test("a copy that is made while writers run has every key that stayed") {
            val staying = randomKeys(3000)
            val set = sets.seeded(Sizing.of(KEYS, 0, 0.9)).with(staying)
            val writing = AtomicBoolean(true)
            onThreads(3) { thread ->
                val own = randomKeys(5000, seed = thread + 2L)
                while (thread > 0 && writing.get()) own.count(set::add) + set.removeAll(own)
                try {
                    repeat(if (thread == 0) scaled(200) else 0) {
                        set.copy().also { Anatomy(it).validateStructure() }.countPresent(staying) shouldBe staying.size
                    }
                } finally {
                    writing.set(false)
                }
            }
        }
    })
