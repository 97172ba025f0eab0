package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.suite.LongFace
import dev.sherwood.robinhood.suite.MapAsSet
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.util.concurrent.atomic.AtomicBoolean

/** A map that is presized for so many has several leaves, so its batches go in passes. */
private const val MANY = 30_000L

private fun whileWriting(write: () -> Unit, read: () -> Unit) {
    val isDone = AtomicBoolean()
    onThreads(2) { thread ->
        try {
            if (thread == 0) write() else while (!isDone.get()) read()
        } finally {
            isDone.set(true)
        }
    }
}

/** `getAll` of a [RobinHoodLongMap] that has several leaves. */
class BatchLookupSpec :
    FunSpec({
        test("a batch of any length finds what single calls do, whether a key is present, removed or new") {
            val keys = randomKeys(45_000).also { it[5] = 0 }
            for (map in listOf(RobinHoodLongMap<String>(), RobinHoodLongMap(MANY), RobinHoodLongMap(MANY, 0.99))) {
                keys.filterIndexed { index, _ -> index % 3 > 0 }.forEach { map.put(it, "$it") }
                map.put(keys[0], "")
                keys.filterIndexed { index, _ -> index % 7 == 0 }.forEach { map.remove(it) }
                for (to in listOf(1, 8, 9, 128, 129, 130, keys.size - 1)) {
                    val values = Array<String?>(to + 1) { "untouched" }
                    val expected = (1 until to).map { map.get(keys[it]) }
                    map.getAll(keys, 1, to, values) shouldBe expected.count { it != null }
                    values.toList() shouldBe listOf("untouched") + expected + "untouched"
                }
            }
        }

        test("a batch sees every key that was put before the value of its first, while the leaves are rebuilt") {
            repeat(8) {
                // Key 0 has the last key that was put. A batch asks for it, and then for the keys about that one.
                val map = RobinHoodLongMap<Long>(MANY).apply { put(0, 0) }
                val values = arrayOfNulls<Long>(128)
                whileWriting({
                    for (key in 1..200_000L) {
                        map.put(key, key)
                        map.put(0, key)
                    }
                }) {
                    val first = maxOf(0, map.getOrDefault(0, 0) - values.size / 2)
                    val keys = LongArray(values.size) { at -> if (at == 0) 0 else first + at }
                    map.getAll(keys, values)
                    val last = checkNotNull(values[0])
                    for (at in 1 until keys.size) {
                        check(values[at] == keys[at] || (values[at] == null && keys[at] > last)) {
                            "key ${keys[at]} has ${values[at]}, after $last was put"
                        }
                    }
                }
            }
        }

        test("a batch of keys that have no slot in a replaced leaf looks in its successor") {
            val map = RobinHoodLongMap<Long>(MANY)
            val keys = randomKeys(64)
            val anatomy = Anatomy(MapAsSet(LongFace(map)))
            val replaced = keys.map(anatomy::leafOf)
            keys.forEach(anatomy::rebuildAround)
            keys.forEach { map.put(it, it) }
            keys.zip(replaced, anatomy::plantHint)
            val values = arrayOfNulls<Long>(keys.size)
            map.getAll(keys, values) shouldBe keys.size
            values.toList() shouldBe keys.toList()
        }
    })
