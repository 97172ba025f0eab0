package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import io.kotest.matchers.string.shouldContain
import java.util.SplittableRandom

/** The four forms of a bulk operation, and the single-key call on a model that they must match. */
class BulkForms(
    val name: String,
    val model: MutableSet<Long>.(Long) -> Boolean,
    val whole: ConcurrentLongSet.(LongArray) -> Int,
    val range: ConcurrentLongSet.(LongArray, Int, Int) -> Int,
    val wholeWithResults: ConcurrentLongSet.(LongArray, BooleanArray) -> Int,
    val rangeWithResults: ConcurrentLongSet.(LongArray, Int, Int, BooleanArray) -> Int,
)

val bulkOperations = listOf(
    BulkForms(
        "addAll",
        MutableSet<Long>::add,
        ConcurrentLongSet::addAll,
        ConcurrentLongSet::addAll,
        ConcurrentLongSet::addAll,
        ConcurrentLongSet::addAll,
    ),
    BulkForms(
        "removeAll",
        MutableSet<Long>::remove,
        ConcurrentLongSet::removeAll,
        ConcurrentLongSet::removeAll,
        ConcurrentLongSet::removeAll,
        ConcurrentLongSet::removeAll,
    ),
    BulkForms(
        "countPresent",
        MutableSet<Long>::contains,
        ConcurrentLongSet::countPresent,
        ConcurrentLongSet::countPresent,
        ConcurrentLongSet::countPresent,
        ConcurrentLongSet::countPresent,
    ),
)

/** Constructors, single keys, bulk operations and the boxed view. */
abstract class OperationsSuite(sets: SetFactory) :
    FunSpec({
        val constructors = mapOf<String, () -> ConcurrentLongSet>(
            "()" to { sets.create() },
            "(0)" to { sets.create(0) },
            "(1000)" to { sets.create(1000) },
            "(0, 0.01)" to { sets.create(0, 0.01) },
            "(1, 0.99)" to { sets.create(1, 0.99) },
            "(1000, 0.5)" to { sets.create(1000, 0.5) },
        )
        for ((arguments, create) in constructors) {
            test("a set made with $arguments starts empty, and each call says whether it found the key") {
                val set = create()
                val keys = randomKeys(3000)
                set shouldHold longArrayOf()
                keys.count(set::contains) shouldBe 0
                keys.count(set::remove) shouldBe 0
                keys.count(set::add) shouldBe keys.size
                keys.count(set::add) shouldBe 0
                set shouldHold keys
                keys.count(set::remove) shouldBe keys.size
                keys.count(set::contains) shouldBe 0
                set shouldHold longArrayOf()
            }
        }

        test("a nonsensical expected size is refused by name and value") {
            for (size in listOf(-1, Long.MIN_VALUE, 1L shl 50, Long.MAX_VALUE)) {
                for (create in listOf({ sets.create(size) }, { sets.create(size, 0.5) })) {
                    val refusal = shouldThrow<IllegalArgumentException>(create)
                    refusal.message shouldContain "expectedSize" shouldContain "$size"
                }
            }
        }

        test("a nonsensical load is refused by name and value") {
            for (load in listOf(-0.5, 0.0, 0.009, 0.991, 1.0, 75.0, Double.NaN, Double.POSITIVE_INFINITY)) {
                val refusal = shouldThrow<IllegalArgumentException> { sets.create(10, load) }
                refusal.message shouldContain "maxLoad" shouldContain "$load"
            }
        }

        val initial = LongArray(300) { 2L * it }

        // Half are present, and many repeat.
        fun batch(size: Int) = SplittableRandom(size.toLong()).longs(size.toLong(), 0, 600).toArray()

        for (bulk in bulkOperations) {
            fun matchesModel(keys: LongArray, range: IntRange, call: ConcurrentLongSet.() -> Int): List<Boolean> {
                val set = sets.tiny().with(initial)
                val model = initial.toHashSet()
                val untouched = keys.clone()
                val expected = range.map { bulk.model(model, keys[it]) }
                set.call() shouldBe expected.count { it }
                set shouldHold model.toLongArray()
                keys shouldBe untouched
                return expected
            }

            test("${bulk.name} gives the results of single calls in array order") {
                for (size in listOf(0, 1, 127, 128, 129, 255, 256, 257, 1025)) {
                    val keys = batch(size)
                    val results = BooleanArray(size) { it % 2 == 0 }
                    matchesModel(keys, keys.indices) { bulk.whole(this, keys) }
                    val expected = matchesModel(keys, keys.indices) { bulk.wholeWithResults(this, keys, results) }
                    results.toList() shouldBe expected
                }
            }

            test("${bulk.name} over a range leaves other keys and results alone") {
                val keys = batch(700)
                for ((from, to) in listOf(0 to 0, 700 to 700, 5 to 6, 0 to 300, 131 to 650, 400 to 700)) {
                    matchesModel(keys, from until to) { bulk.range(this, keys, from, to) }
                    for (filler in listOf(false, true)) {
                        val results = BooleanArray(to + from % 2) { filler }
                        val expected =
                            matchesModel(keys, from until to) { bulk.rangeWithResults(this, keys, from, to, results) }
                        results.toList() shouldBe List(results.size) { expected.getOrElse(it - from) { filler } }
                    }
                }
            }

            test("${bulk.name} refuses a range that does not fit, by value and before anything changes") {
                val set = sets.tiny().with(initial)
                val keys = batch(400)
                val results = BooleanArray(400)
                val ranges = listOf(Triple(-7, 9, -7), Triple(0, 401, 401), Triple(33, 32, 33), Triple(402, 402, 402)) +
                    listOf(Triple(1, Int.MAX_VALUE, Int.MAX_VALUE), Triple(1, Int.MIN_VALUE, Int.MIN_VALUE))
                for ((from, to, culprit) in ranges) {
                    withClue("from $from to $to") {
                        shouldThrow<IndexOutOfBoundsException> { bulk.range(set, keys, from, to) }
                            .message shouldContain "$culprit"
                        shouldThrow<IndexOutOfBoundsException> { bulk.rangeWithResults(set, keys, from, to, results) }
                            .message shouldContain "$culprit"
                    }
                }
                results.count { it } shouldBe 0
                set shouldHold initial
            }

            test("${bulk.name} refuses results that are too short, by length and before anything changes") {
                val set = sets.tiny().with(initial)
                val results = BooleanArray(399)
                shouldThrow<IndexOutOfBoundsException> { bulk.wholeWithResults(set, batch(400), results) }
                    .message shouldContain "results" shouldContain "399"
                shouldThrow<IndexOutOfBoundsException> { bulk.rangeWithResults(set, batch(400), 200, 400, results) }
                    .message shouldContain "results" shouldContain "399"
                results.count { it } shouldBe 0
                set shouldHold initial
            }
        }

        test("a null array or callback is refused before anything changes") {
            val set = sets.tiny().with(initial)
            val methods = ConcurrentLongSet::class.java.methods
            val arguments = mapOf<Class<*>, Any>(
                LongArray::class.java to batch(9),
                BooleanArray::class.java to BooleanArray(9),
                Int::class.java to 0,
            )
            for (method in methods) {
                for (missing in method.parameterTypes.filterNot { it.isPrimitive }) {
                    val values = method.parameterTypes.map { if (it == missing) null else arguments[it] }
                    withClue("$method without its ${missing.simpleName}") {
                        val failure = runCatching { method.invoke(set, *values.toTypedArray()) }.exceptionOrNull()
                        failure?.cause?.javaClass shouldBe NullPointerException::class.java
                    }
                }
            }
            set shouldHold initial
        }

        test("sets compare by identity, and their views by content") {
            val one = sets.create().with(initial)
            val other = sets.create(5000).with(initial)
            one.equals(other) shouldBe false
            one.asSet().equals(other.asSet()) shouldBe true
            one.asSet().hashCode() shouldBe initial.toHashSet().hashCode()
            other.add(1)
            one.asSet() shouldNotBe other.asSet()
        }

        test("views compare and hash by iterators, which a user's set is sure to have") {
            val set = sets.create().with(initial)
            val streamless = object : ConcurrentLongSet by set {
                override fun stream() = throw UnsupportedOperationException()
            }
            streamless.asSet().hashCode() shouldBe initial.toHashSet().hashCode()
            set.asSet().equals(streamless.asSet()) shouldBe true
        }

        test("the view is live in both directions") {
            val set = sets.create()
            val view = set.asSet()
            set.add(1)
            view.add(2) shouldBe true
            view.toList().sorted() shouldBe listOf(1L, 2L)
            view.remove(1) shouldBe true
            set shouldHold longArrayOf(2)
        }

        test("the view holds no object but a Long") {
            val set = sets.create().with(longArrayOf(1))

            @Suppress("UNCHECKED_CAST")
            val view = set.asSet() as MutableSet<Any?>
            for (stranger in listOf(null, 1, 1.0, "1")) {
                view.contains(stranger) shouldBe false
                view.remove(stranger) shouldBe false
            }
            shouldThrow<NullPointerException> { view.add(null) }
            set shouldHold longArrayOf(1)
        }

        test("size counts past 2^31, where the view's size stops") {
            val set = sets.seeded().with(initial)
            val anatomy = Anatomy(set)
            anatomy.inflateCount(1L shl 33)
            set.size() shouldBe initial.size + (1L shl 33)
            set.isEmpty shouldBe false
            set.asSet().size shouldBe Int.MAX_VALUE
        }
    })
