package dev.sherwood.robinhood

import com.google.common.collect.testing.SampleElements
import com.google.common.collect.testing.SetTestSuiteBuilder
import com.google.common.collect.testing.TestSetGenerator
import com.google.common.collect.testing.features.CollectionFeature
import com.google.common.collect.testing.features.CollectionSize
import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.UuidTable.UUIDS
import dev.sherwood.robinhood.suite.bytesOf
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.seeded
import dev.sherwood.robinhood.suite.tiny
import dev.sherwood.robinhood.suite.with
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import junit.framework.TestSuite
import org.junit.runner.RunWith
import org.junit.runners.AllTests
import java.time.Duration
import java.util.UUID
import kotlin.random.Random

private fun randomUuids(count: Int, seed: Long = 1) = randomKeys(2 * count, seed).toList().chunked(2) {
    UUID(it[0], it[1])
}

/** Keys that all have this one's hash. Half of them need the flag, so they have two first words. */
private fun UuidsAsSet.tiesOf(mixed: Long, count: Int) = List(count) {
    val low = it / 2 + (it.toLong() shl 63)
    UUID(table.high(mixed, low), low)
}

private infix fun UuidsAsSet.shouldHoldUuids(keys: Collection<UUID>) {
    Anatomy(this).validate()
    uuids.size() shouldBe keys.size.toLong()
    keys.count(uuids::contains) shouldBe keys.size
    uuids.stream().sorted().toList() shouldBe keys.sorted()
}

private val patterns = mapOf<String, (Long) -> UUID>(
    "one high half" to { UUID(7, it) },
    "one low half" to { UUID(it, 7) },
    "equal halves" to { UUID(it, it) },
    "halves with one sum" to { UUID(it, -it) },
    "only their highest bits" to { UUID(it shl 56, it shr 8 shl 56) },
    "a time and a counter" to { UUID((1_700_000_000_000 + it / 64 shl 16) + 0x7000 + it % 64, Long.MIN_VALUE) },
)

/** What a set of UUIDs has that a set of longs has not. */
class UuidSetSpec :
    FunSpec({
        fun fresh() = UuidSets().seeded() as UuidsAsSet

        test("every pair of extreme halves is a key, in either form") {
            val halves = listOf(0, 1, -1, 2, Long.MIN_VALUE, Long.MAX_VALUE, 1L shl 62, -(1L shl 62), -(1L shl 62) - 1)
            val keys = halves.flatMap { high -> halves.map { UUID(high, it) } }
            val set = fresh()
            keys.count { set.uuids.add(it.mostSignificantBits, it.leastSignificantBits) } shouldBe keys.size
            set shouldHoldUuids keys
            set.uuids.asSet() shouldBe keys.toSet()
            keys.count(set.uuids::remove) shouldBe keys.size
        }

        for ((name, pattern) in patterns) {
            test("keys with $name take the space and steps of random ones") {
                val keys = List(30_000) { pattern(it.toLong()) }
                val (set, random) = listOf(keys, randomUuids(keys.size)).map {
                    fresh().apply { uuids.addAll(it.toPairs()) }
                }
                set.size() shouldBe keys.size
                bytesOf(set) shouldBeLessThan bytesOf(random) * 5 / 4
                Anatomy(set).meanDistanceFromHome() shouldBeLessThan 1.5 * Anatomy(random).meanDistanceFromHome()
            }
        }

        test("keys with one first word are told apart by single calls, scans and rebuilds") {
            val set = fresh()
            val ties = set.tiesOf(5, 200).shuffled(Random(1))
            for (key in ties) {
                listOf(set.uuids.contains(key), set.uuids.add(key), set.uuids.add(key)) shouldBe
                    listOf(false, true, false)
            }
            randomUuids(5000).forEach(set.uuids::add)
            set shouldHoldUuids ties + randomUuids(5000)
            ties.take(150).count(set.uuids::remove) shouldBe 150
            set.uuids.removeAll((ties.take(150) + randomUuids(5000)).toPairs()) shouldBe 5000
            set shouldHoldUuids ties.drop(150)
        }

        test("merged batches give the results of single adds, with ties among them and with the set") {
            val set = fresh()
            val model = HashSet<UUID>()
            val random = Random(2)
            for (round in 0..3) {
                val pool = randomUuids(20_000 shl round) + set.tiesOf(5, 6) + set.tiesOf(6, 8)[2 * round]
                val keys = (pool + List(5000) { pool.random(random) }).shuffled(random)
                val results = BooleanArray(keys.size) { it % 2 == 0 }
                val expected = listOf(true) + keys.drop(1).map(model::add)
                set.uuids.addAll(keys.toPairs(), 1, keys.size, results) shouldBe expected.count { it } - 1
                results.indices.find { results[it] != expected[it] } shouldBe null
            }
            set shouldHoldUuids model
        }

        test("a large batch replaces segments instead of shifting keys") {
            val set = UuidSets().seeded(Sizing.of(UUIDS, 100_000)) as UuidsAsSet
            val before = Anatomy(set).segments
            set.uuids.addAll(randomUuids(50_000).toPairs()) shouldBe 50_000
            (before intersect Anatomy(set).segments.toSet()).size shouldBe 0
        }

        test("threads that fight over ties lose none, and those that stay are always seen once") {
            val set = UuidSets().tiny() as UuidsAsSet
            val (staying, moving) = set.tiesOf(5, 16).chunked(8)
            staying.forEach(set.uuids::add)
            val balances = onThreads(4) { thread ->
                val random = Random(thread)
                val balance = IntArray(moving.size)
                repeat(scaled(80_000)) {
                    val at = random.nextInt(moving.size)
                    if (random.nextBoolean()) balance[at] += if (set.uuids.add(moving[at])) 1 else 0
                    if (random.nextBoolean()) balance[at] -= if (set.uuids.remove(moving[at])) 1 else 0
                    check(set.uuids.contains(staying[at])) { "a lookup missed a key" }
                    if (it % 50 == 0) check((set.uuids.stream().toList() - moving.toSet()).sorted() == staying.sorted())
                }
                balance
            }
            set shouldHoldUuids staying + moving.filterIndexed { at, _ -> balances.sumOf { it[at] } == 1 }
        }

        test("half a key is refused before anything changes") {
            val set = RobinHoodUuidSet()
            shouldThrow<IllegalArgumentException> { set.addAll(longArrayOf(1, 2, 3)) }.message shouldContain "length 3"
            shouldThrow<IllegalArgumentException> { ExpiringUuidSet(Duration.ofDays(1)).addAll(longArrayOf(1), 0, 0) }
            set.isEmpty shouldBe true
        }

        test("a copy has every key, ties too, and is apart from its original") {
            for (size in listOf(0, 3, 30_000)) {
                val original = UuidSets().create(10, 0.9)
                original.with(
                    randomKeys(size).flatMap { key ->
                        List(2) { Anatomy(original).twinOf(key, it) }
                    }.toLongArray(),
                )
                val keys = original.uuids.asSet().toSet()
                val copy = original.uuids.copy()
                original.clear()
                copy.asSet() shouldBe keys
                Anatomy(UuidsAsSet(copy)).validate()
            }
        }
    })

@RunWith(AllTests::class)
object UuidSetGuavaTest {
    private val views = object : TestSetGenerator<UUID> {
        override fun samples() =
            SampleElements(UUID(0, 0), UUID(0, 1), UUID(1, 0), UUID(-1, -1), UUID(0, Long.MIN_VALUE))

        override fun create(vararg elements: Any) = RobinHoodUuidSet().asSet().apply {
            elements.forEach { add(it as UUID) }
        }

        @Suppress("UNCHECKED_CAST")
        override fun createArray(length: Int) = arrayOfNulls<UUID>(length) as Array<UUID>

        override fun order(insertionOrder: List<UUID>) = insertionOrder
    }

    @JvmStatic
    fun suite(): TestSuite = SetTestSuiteBuilder.using(views).named("asSet of UUIDs").withFeatures(
        CollectionFeature.GENERAL_PURPOSE,
        CollectionFeature.ALLOWS_NULL_QUERIES,
        CollectionFeature.SERIALIZABLE,
        CollectionSize.ANY,
    ).createTestSuite()
}
