package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.ObjectFace
import dev.sherwood.robinhood.suite.bytesOf
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.shouldBeKeys
import dev.sherwood.robinhood.suite.shouldHold
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import java.util.concurrent.atomic.AtomicBoolean

/** The hash code of every such key is zero. */
private fun colliding(number: Long) = number * 0x1_0000_0001L

class MapCopySpec :
    FunSpec({
        test("a copy has every entry, whatever its source's size says") {
            for (size in listOf(1, 2, 3, 96, 97, 700, 30_000)) {
                val entries = (0L until size).associateBy { if (it % 5 == 1L) colliding(it) else it }
                val lying = object : Map<Long, Long> by entries {
                    override val size = 1
                }
                for (source in listOf(entries, RobinHoodMap(entries), lying)) {
                    val copy = ObjectFace(RobinHoodMap(source))
                    copy shouldHold entries
                    randomKeys(1000).onEach { copy.put(it, 0) }.forEach(copy::remove)
                    copy shouldHold entries
                }
            }

            @Suppress("UNCHECKED_CAST")
            shouldThrow<NullPointerException> { RobinHoodMap(mapOf(1 to null) as Map<Int, Any>) }.message shouldBe
                "value"
        }

        test("a copy and its original change apart, even where keys share a hash code") {
            val entries = (1L..300).associateBy { if (it % 2 == 0L) colliding(it) else it }
            val original = RobinHoodMap(entries)
            val copy = RobinHoodMap(original)
            original.replaceAll { _, value -> -value }
            ObjectFace(copy) shouldHold entries
            copy.clear()
            ObjectFace(original) shouldHold entries.mapValues { -it.value }
        }

        test("a copy has the default sizing, whatever its original has") {
            // No segment of this many keys is near its limit, so every multiplier gives the same size.
            val entries = randomKeys(2300).associateWith { 0L }
            val usual = bytesOf(RobinHoodMap(entries), other = entries)
            val emptied = RobinHoodMap(randomKeys(50_000, seed = 2).associateWith { 0L }).apply { clear() }
            for (original in listOf(RobinHoodMap(200_000), RobinHoodMap(2300, 0.99), emptied)) {
                ObjectFace(RobinHoodMap(original)) shouldHold emptyMap()
                val copy = RobinHoodMap(original.apply { putAll(entries) })
                ObjectFace(copy) shouldHold entries
                bytesOf(copy, other = entries) shouldBeLessThan usual * 5 / 4
            }
        }

        test("a copy of a map that a scan has mostly drained is as small as any") {
            val original = RobinHoodMap(randomKeys(100_000).associateWith { 0L })
            var left = 90_000
            original.keys.removeIf { left-- > 0 }
            val entries = HashMap(original)
            val copy = RobinHoodMap(original)
            ObjectFace(copy) shouldHold entries
            bytesOf(copy, other = entries) shouldBeLessThan bytesOf(RobinHoodMap(entries), other = entries) * 5 / 4
        }

        test("a copy that is made while writers run has every key that stayed, once and with its own value") {
            val staying = randomKeys(40).toList() + colliding(1)
            val original = RobinHoodMap(staying.associateWith { it })
            val writing = AtomicBoolean(true)
            onThreads(3) { thread ->
                val own = randomKeys(200, seed = thread + 2L) + colliding(thread + 2L)
                while (thread > 0 && writing.get()) own.onEach { original[it] = it }.forEach(original::remove)
                try {
                    repeat(if (thread == 0) scaled(4000) else 0) {
                        val copy = RobinHoodMap(original)
                        val keys = copy.keys.toList()
                        check(keys.size == copy.size && keys.containsAll(staying) && keys.all { copy.remove(it, it) })
                    }
                } finally {
                    writing.set(false)
                }
            }
        }

        test("a map of longs to objects has a copy, its values in the order of its keys, and a bulk removal") {
            for (size in listOf(0, 3, 50_000)) {
                val keys = randomKeys(size) + 0
                val map = RobinHoodLongMap<String>(0, 0.5).apply { keys.forEach { put(it, "$it") } }
                val copy = map.copy()
                map.removeAll(keys, 1, keys.size) shouldBe size
                map.removeAll(keys + keys) shouldBe 1
                copy.keys().toArray() shouldBeKeys keys
                copy.values().toList() shouldBe copy.keys().toArray().map { "$it" }
            }
        }
    })
