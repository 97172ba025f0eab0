package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.segment.Utf8
import dev.sherwood.robinhood.suite.bytesAllocatedBy
import dev.sherwood.robinhood.suite.shouldBeKeys
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.time.Duration
import java.util.function.LongBinaryOperator
import kotlin.random.Random

private fun String.utf8() = toByteArray()

fun RobinHoodStringSet.contents() = buildList {
    this@contents.forEach { bytes, from, to -> add(bytes.slice(from until to)) }
}

private val halves = listOf("\ud83c", "a\udf33", "\udf33\ud83c", "\ud83c\ud83c\udf33")
private val tooLong = listOf("a".repeat(65_536), "é".repeat(32_768), "€".repeat(21_846), "🌳".repeat(16_384))

/** What is a key in the collections of strings, and the ways to give one. */
class StringKeySpec :
    FunSpec({
        val collections = listOf({ RobinHoodStringSet() }, { RobinHoodStringLongMap() }) +
            { ExpiringStringSet(Duration.ofDays(1), TestClock()) }

        /** Each call on one key that takes a string, with ones for its numbers. */
        fun callsOf(collection: Any) = collection.javaClass.methods
            .filter { it.parameterTypes.firstOrNull() == String::class.java }
            .map { method ->
                method.name to method.parameterTypes.drop(1).map {
                    if (it.isPrimitive) 1L else LongBinaryOperator(Long::plus)
                }
            }.sortedBy { "${it.first}${it.second.size}" }

        test("every call gives the same for a string, for its UTF-8 and for a range, and keeps no array") {
            val keys = listOf("", "é", "e\u0301", "\u0000", "\ufffd", "🌳", "x".repeat(254), "x".repeat(255)) +
                listOf("x".repeat(382), "x".repeat(65_535), "€".repeat(21_845))
            val random = Random(25)
            for (create in collections) {
                val (byString, byAny) = List(2) { create() }
                val calls = callsOf(byString)
                repeat(3000) {
                    val (key, call) = keys.random(random) to calls.random(random)
                    val padded = "ab${key}c".utf8()
                    val given = listOf(
                        listOf(key),
                        listOf(key.utf8()),
                        listOf(padded, 2, padded.size - 1),
                    ).random(random)
                    byAny.callPublic(call.first, given + call.second) shouldBe
                        byString.callPublic(call.first, listOf(key) + call.second)
                    (given[0] as? ByteArray)?.fill(0)
                }
            }
        }

        test("a write refuses a key that is too long or has no UTF-8, and other calls find it absent") {
            val reads = setOf("contains", "containsKey", "find", "getOrDefault", "remove", "getAndRemove")
            for (collection in collections.map { it() }) {
                val add = callsOf(collection).first { it.first in setOf("add", "put") }
                for (key in listOf("?", "a?", "??", "?🌳")) collection.callPublic(add.first, listOf(key) + add.second)
                for ((name, rest) in callsOf(collection)) {
                    for (key in halves + tooLong + tooLong[0].utf8()) {
                        if (name in reads) {
                            collection.callPublic(name, listOf(key) + rest) shouldBe
                                collection.callPublic(name, listOf("absent") + rest)
                        } else {
                            shouldThrow<IllegalArgumentException> { collection.callPublic(name, listOf(key) + rest) }
                                .message shouldContain if (key in halves) "surrogate" else "too long"
                        }
                    }
                    shouldThrow<IndexOutOfBoundsException> {
                        collection.callPublic(
                            name,
                            listOf(ByteArray(3), 2, 4) + rest,
                        )
                    }
                }
                collection.callPublic("size", emptyList()) shouldBe 4L
            }
        }

        test("so does a write through a view") {
            val view = RobinHoodStringLongMap().asMap()
            for (key in halves + tooLong) {
                for (write in listOf<(String, Long) -> Any?>(view::put, view::putIfAbsent, view::replace)) {
                    shouldThrow<IllegalArgumentException> { write(key, 1) }
                }
                view.remove(key) shouldBe null
            }
        }

        test("a view's bulk write that refuses a key changes nothing") {
            val (set, map) = RobinHoodStringSet().asSet() to RobinHoodStringLongMap().asMap()
            for (keys in (halves + tooLong).map { listOf("good", it) }) {
                shouldThrow<IllegalArgumentException> { set.addAll(keys) }
                shouldThrow<IllegalArgumentException> { map.putAll(keys.associateWith { 1L }) }
            }
            set.size + map.size shouldBe 0
        }

        test("a bulk write that refuses a key changes nothing, and names it") {
            val (set, map) = RobinHoodStringSet() to RobinHoodStringLongMap()
            val timed = ExpiringStringSet(Duration.ofDays(1), TestClock())
            val good = List(200) { "$it" }
            for (bad in halves + tooLong) {
                val keys = (good + bad).toTypedArray()
                val writes = listOf(
                    { set.addAll(keys) },
                    { map.incrementAll(keys) },
                    { map.putAll(keys, LongArray(201)) },
                    { timed.addAll(keys) },
                    { timed.addAllAt(keys, LongArray(201) { Long.MAX_VALUE }, BooleanArray(201)) },
                )
                for (write in writes) {
                    shouldThrow<IllegalArgumentException>(write).message shouldContain "key 200"
                }
            }
            val column = Column((good + tooLong[0]).map { it.utf8() })
            shouldThrow<IllegalArgumentException> { set.addAll(column.bytes, column.offsets) }.message shouldContain
                "65536"
            shouldThrow<NullPointerException> { set.addAll(arrayOf("a", null).let(::unchecked)) }.message shouldContain
                "key 1"
            for (offsets in listOf(intArrayOf(0, 2, 1), intArrayOf(-1, 1), intArrayOf(0, 1, 4))) {
                shouldThrow<IndexOutOfBoundsException> { set.addAll(ByteArray(3), offsets) }.message shouldContain
                    "offsets"
            }
            set.size() + map.size() + timed.size() + set.addAll(ByteArray(0), IntArray(0)) shouldBe 0
        }

        test("a bulk lookup or removal never takes half of a surrogate pair for a question mark") {
            val set = RobinHoodStringSet().apply { add("?") }
            val keys = arrayOf("\ud83c", tooLong[0], "?")
            val values = LongArray(3)
            RobinHoodStringLongMap().apply { put("?", 5) }.getAll(keys, values, -1)
            values shouldBe longArrayOf(-1, -1, 5)
            set.countPresent(keys) shouldBe 1
            set.removeAll(keys, 0, 2) shouldBe 0
        }

        test("a set's bulk calls on strings give the result of each") {
            val keys = arrayOf("a", "é", "a", "b")
            for (set in listOf(RobinHoodStringSet(), ExpiringStringSet(Duration.ofDays(1), TestClock()))) {
                fun call(name: String, vararg range: Int) = BooleanArray(keys.size).let { results ->
                    set.callPublic(name, listOf(keys) + range.toList() + results) to keys.indices.filter { results[it] }
                }
                call("addAll", 0, 3) shouldBe (2 to listOf(0, 1))
                call("countPresent") shouldBe (3 to listOf(0, 1, 2))
                call("removeAll", 2, 4) shouldBe (1 to listOf(2))
                call("countPresent", 1, 4) shouldBe (1 to listOf(1))
                call("addAll") shouldBe (2 to listOf(0, 3))
                call("removeAll") shouldBe (3 to listOf(0, 1, 3))
            }
        }

        test("the map's bulk calls agree with single ones, for strings and for a column") {
            val words = Random(1).let { random -> List(5000) { "é${random.nextInt(1500)}" } }
            val (keys, column) = words.toTypedArray() to Column(words.map { it.utf8() })
            val numbers = LongArray(keys.size) { Long.MIN_VALUE + it }
            for (given in listOf(listOf(keys), listOf(column.bytes, column.offsets))) {
                val map = RobinHoodStringLongMap()
                map.callPublic("incrementAll", given) shouldBe words.toSet().size
                map.asMap() shouldBe words.groupingBy { it }.fold(0L) { count, _ -> count + 1 }
                map.callPublic("putAll", given + numbers) shouldBe 0
                val last = words.zip(numbers.toList()).toMap()
                map.remove(words[0])
                val values = LongArray(keys.size).also { map.callPublic("getAll", given + listOf(it, 7L)) }
                values.toList() shouldBe words.map { if (it == words[0]) 7 else last[it] }
                map.values().toArray() shouldBeKeys (last - words[0]).values.toLongArray()
                map.copy().asMap() shouldBe last - words[0]
            }
        }

        test("a view throws at bytes that are not UTF-8, and names the scan that gives them") {
            for (bytes in listOf(byteArrayOf(-1), byteArrayOf(-19, -96, -128), "é".utf8().copyOf(1))) {
                val set = RobinHoodStringSet().apply { add(bytes) }
                val map = RobinHoodStringLongMap().apply { put(bytes, 1) }
                for (scan in listOf({
                    set.asSet().first()
                }, { set.asSet().stream().count() }, { map.asMap().keys.first() })) {
                    shouldThrow<IllegalStateException>(scan).message shouldContain "UTF-8" shouldContain "forEach"
                }
                set.copy().contents() shouldBe listOf(bytes.toList())
            }
            RobinHoodStringSet().apply { add("\ufffd") }.asSet() shouldBe setOf("\ufffd")
        }

        test("after an iterator has thrown at a key, its remove takes no other") {
            val set = RobinHoodStringSet().apply {
                repeat(50) { check(add("$it") && add(byteArrayOf(-1, it.toByte()))) }
            }
            val iterator = set.asSet().iterator()
            repeat(100) {
                if (runCatching(iterator::next).isFailure) shouldThrow<IllegalStateException>(iterator::remove)
            }
            set.size() shouldBe 100
        }

        test("a scan's action may spoil its array, and a scan allocates nothing for a key") {
            val set = RobinHoodStringSet().apply { repeat(200_000) { add("key $it") } }
            set.forEach { bytes, _, _ -> bytes.fill(0) }
            set.contains("key 7") shouldBe true
            var total = 0
            List(3) { bytesAllocatedBy { set.forEach { _, from, to -> total += to - from } } }.min() shouldBeLessThan
                400_000
            total shouldBe 3 * (0 until 200_000).sumOf { "key $it".length }
        }

        test("the encoder that needs no memory agrees with the JDK's") {
            val all =
                (0..0x10ffff step 7).filter { it !in 0xd800..0xdfff } +
                    listOf(0x7f, 0x80, 0x7ff, 0x800, 0xffff, 0x10000)
            for (key in all.chunked(1000) { String(it.toIntArray(), 0, it.size) }) {
                ByteArray(4000).let { it.copyOf(Utf8.encode(key, it).toInt()) } shouldBe key.utf8()
            }
        }
    })

@Suppress("UNCHECKED_CAST")
private fun unchecked(keys: Array<String?>) = keys as Array<String>
