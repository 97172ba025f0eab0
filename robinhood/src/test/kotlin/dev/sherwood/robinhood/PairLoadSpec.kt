package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.bulk.PairBatches
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.Call
import dev.sherwood.robinhood.internal.table.PairTable
import dev.sherwood.robinhood.internal.table.PairTable.PAIRS
import dev.sherwood.robinhood.suite.LongLongFace
import dev.sherwood.robinhood.suite.deserialized
import dev.sherwood.robinhood.suite.drawnKeys
import dev.sherwood.robinhood.suite.golden
import dev.sherwood.robinhood.suite.libraries
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.serialized
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.tinyMap
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.SplittableRandom

private val makers = listOf(
    { RobinHoodLongLongMap() },
    { RobinHoodLongLongMap(40_000) },
    { LongLongMaps().tinyMap().subject as RobinHoodLongLongMap },
)

private infix fun RobinHoodLongLongMap.shouldHold(entries: Map<Long, Long>) = LongLongFace(this) shouldHold entries

/** Runs out of memory once, at the count of a segment that comes before and after each freeze of a load. */
private class ShortOfMemory(private var countsLeft: Int) : PairTable(Sizing.of(PAIRS, 0), 1) {
    val hasFailed get() = countsLeft < 0

    override fun keysIn(segment: LongArray) = if (countsLeft-- == 0) throw OutOfMemoryError() else super.keysIn(segment)
}

/** What the map of longs does with whole arrays and whole maps. */
class PairLoadSpec :
    FunSpec({
        test("batch after batch gives the sums of single calls, which may be any long") {
            for (map in makers.map { it() }) {
                val model = HashMap<Long, Long>()
                for ((size, space) in listOf(70 to 90, 3000 to 5, 900 to 2000, 30_000 to 20_000, 20_000 to 50_000)) {
                    val (keys, deltas) = drawnKeys(size, space) to randomKeys(size)
                    val absent = (keys.toSet() - model.keys).size
                    for (i in keys.indices) model.merge(keys[i], deltas[i] + if (i < 9) 0 else 1, Long::plus)
                    map.addAll(keys, deltas) shouldBe absent
                    map.incrementAll(keys, 9, size) shouldBe 0
                    map shouldHold model
                }
            }
        }

        test("deltas that do not match their keys are refused, before anything changes") {
            val map = RobinHoodLongLongMap()
            shouldThrow<IllegalArgumentException> { map.addAll(LongArray(2), LongArray(3)) }.message shouldContain
                "3 deltas"
            shouldThrow<IndexOutOfBoundsException> {
                map.addAll(LongArray(5), 0, 4, LongArray(3))
            }.message shouldContain
                "deltas"
            map.addAll(longArrayOf(1, 2, 3), 1, 2, longArrayOf(10, 20)) shouldBe 1
            map shouldHold mapOf(2L to 20L)
        }

        test("a load that runs out of memory for its scratch makes every write once") {
            val keys = drawnKeys(6000, 4000)
            val counts = keys.toList().groupingBy { it }.eachCount()
            val failures = (0..100 step 3).count { step ->
                val table = ShortOfMemory(step)
                List(2) { PairBatches.load(table, Call.ADD, keys, 0, keys.size, null) } shouldBe listOf(counts.size, 0)
                counts.count { (key, count) -> table.getOrDefault(table.hash(key), 0) != 2L * count } shouldBe 0
                table.count() shouldBe counts.size
                table.hasFailed
            }
            failures shouldBeGreaterThan 15
        }

        test("no increment is lost or repeated when loads race each other and single writes") {
            val keys = drawnKeys(20_000, 8000)
            for (map in List(scaled(16)) { makers[it % makers.size]() }) {
                val added = onThreads(4) { thread ->
                    if (thread > 0) map.incrementAll(keys) else keys.count { map.addAndGet(it, 1) == 1L }
                }
                added.sum() shouldBe keys.toSet().size
                map shouldHold keys.toList().groupingBy { it }.fold(0L) { sum, _ -> sum + 4 }
            }
        }

        test("a function that keeps loading its own key is refused, as one that keeps putting it is") {
            val map = RobinHoodLongLongMap().apply { put(1, 1) }
            val keys = drawnKeys(5000, 10)
            shouldThrow<IllegalStateException> { map.merge(1, 0) { old, _ -> old.also { map.incrementAll(keys) } } }
                .message shouldContain "recursive update"
        }

        test("copy and putAll carry every value over, and a map may be its own argument") {
            for (size in listOf(0, 1, 30_000)) {
                val entries = randomKeys(size).zip(randomKeys(size, seed = 2)).toMap()
                for (map in makers.map { it() }) {
                    map.asMap().putAll(entries)
                    val copy = map.copy()
                    val others = (entries.keys.take(size / 2) + 7).associateWith { 1L }
                    val target = RobinHoodLongLongMap().apply { asMap().putAll(others) }
                    listOf(target.putAll(map), map.putAll(map)) shouldBe listOf(size - size / 2L, 0L)
                    map.clear()
                    copy shouldHold entries
                    target shouldHold others + entries
                }
            }
        }

        test("values come in the order of their keys, and are not taken for distinct") {
            val keys = randomKeys(20_000)
            val map = RobinHoodLongLongMap().apply { putAll(keys, LongArray(keys.size) { keys[it] % 3 }) }
            map.values().toArray() shouldBe map.keys().map { it % 3 }.toArray()
            map.values().parallel().distinct().count() shouldBe 5
        }

        test("the view is live, and stays a view of a map that is stored with it") {
            val map = RobinHoodLongLongMap().apply { put(1, Long.MIN_VALUE) }
            map.asMap().merge(2, 5, Long::plus)
            val entries = mapOf(1L to Long.MIN_VALUE, 2L to 5L)
            map shouldHold entries
            (map.asMap() as Map<*, *>)[1] shouldBe null
            for (bytes in listOf(
                serialized(listOf(map, map.asMap(), map.asMap().keys)),
                golden("v1/long-long-view.ser"),
            )) {
                val (copy, view, keys) = deserialized<List<Any>>(bytes)
                listOf(view, keys) shouldBe listOf(entries, entries.keys)
                (copy as RobinHoodLongLongMap).remove(1)
                listOf(view, keys) shouldBe listOf(mapOf(2L to 5L), setOf(2L))
            }
            val type = object : com.google.gson.reflect.TypeToken<MutableMap<Long, Long>>() {}.type
            for (library in libraries.values) library.copy(map.asMap(), type) shouldBe entries
        }

        test("loadAll counts the absent keys, and of one key's values the last wins") {
            for (size in listOf(0, 5, 300, 200_000)) {
                val keys = SplittableRandom(1).longs(size.toLong(), 0, size / 3 + 1L).toArray()
                val values = LongArray(size) { Long.MIN_VALUE + it }
                val map = RobinHoodLongLongMap().apply { put(0, 7) }
                map.loadAll(keys, values) shouldBe (keys.toSet() - 0).size
                map.asMap() shouldBe mapOf(0L to 7L) + keys.zip(values)
            }
            shouldThrow<IllegalArgumentException> { RobinHoodLongLongMap().loadAll(LongArray(2), LongArray(1)) }
            shouldThrow<IndexOutOfBoundsException> { RobinHoodLongLongMap().loadAll(LongArray(2), 0, 2, LongArray(1)) }
        }
    })
