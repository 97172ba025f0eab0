package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.bytesAllocatedBy
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.longs.shouldBeLessThan
import io.kotest.matchers.shouldBe
import java.util.function.BiConsumer

private data class UnorderedTwin(val id: Int) {
    override fun hashCode() = 7

    override fun equals(other: Any?) = other is UnorderedTwin && other.id == id
}

private data class OrderedTwin(val id: Int) : Comparable<OrderedTwin> {
    override fun hashCode() = 7

    override fun equals(other: Any?) = other is OrderedTwin && other.id == id

    override fun compareTo(other: OrderedTwin) = id.compareTo(other.id)
}

private fun mapOfTwins(keys: List<Any>) = RobinHoodMap<Any, Int>().apply {
    keys.forEachIndexed { index, key -> put(key, index) }
}

/** Scans of keys that have one hash code. */
class BucketScanSpec :
    FunSpec({
        for ((name, twin) in mapOf<String, (Int) -> Any>("ordered" to ::OrderedTwin, "unordered" to ::UnorderedTwin)) {
            test("a scan reaches the first of 2,000 $name keys without copying them") {
                val map = mapOfTwins(List(2000, twin))
                for (view in listOf(map.keys, map.values, map.entries)) {
                    view.iterator().next()
                    // One reference to each key would take 8,000 bytes.
                    bytesAllocatedBy { view.iterator().next() } shouldBeLessThan 2000
                }
            }
        }

        test("draining ordered keys through new iterators allocates a few kilobytes for each") {
            val keys = mapOfTwins(List(4000, ::OrderedTwin)).keys
            val bytes = bytesAllocatedBy { repeat(4000) { keys.remove(keys.iterator().next()) } }
            keys.size shouldBe 0
            bytes / 4000 shouldBeLessThan 4000
        }

        test("a scan gives each key of several classes once, with its value, while it removes them") {
            val keys = List(100, ::OrderedTwin) + List(20, ::UnorderedTwin) + List(50) { it }
            val map = mapOfTwins(keys)
            val seen = map.entries.asSequence().onEach { map.remove(it.key) }.toList()
            seen.sortedBy { it.value }.map { it.key } shouldBe keys
            map.size shouldBe 0
        }

        test("forEach of a small map gives the order of its iterator, around a bucket too") {
            repeat(50) {
                val map = RobinHoodMap(listOf("a", "b", "Aa", "BB", "c", "d").associateWith { it })
                buildList { map.forEach(BiConsumer { key, _ -> add(key) }) } shouldBe map.keys.toList()
            }
        }
    })
