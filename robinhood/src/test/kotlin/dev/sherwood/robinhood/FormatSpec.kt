package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.LongLongFace
import dev.sherwood.robinhood.suite.bytesAllocatedBy
import dev.sherwood.robinhood.suite.bytesWrittenBy
import dev.sherwood.robinhood.suite.deserialized
import dev.sherwood.robinhood.suite.golden
import dev.sherwood.robinhood.suite.goldenKeys
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.serialized
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.with
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.DataOutputStream
import java.io.EOFException
import java.io.FilterInputStream
import java.io.IOException
import java.io.InputStream
import java.io.InvalidObjectException
import java.io.NotSerializableException
import java.io.StreamCorruptedException
import java.time.Duration
import java.util.HexFormat
import java.util.concurrent.atomic.AtomicBoolean
import java.util.zip.CRC32C
import kotlin.random.Random

private fun data(write: DataOutputStream.() -> Unit) = bytesWrittenBy { DataOutputStream(it).write() }

private fun checksum(bytes: ByteArray) = data { writeInt(CRC32C().apply { update(bytes) }.value.toInt()) }

private fun header(version: Int = 1, kind: Int = 1) = data {
    writeBytes("SHRW")
    writeShort(version)
    writeShort(kind)
}.let { it + checksum(it) }

private fun frame(count: Int, vararg words: Long) = data {
    writeShort(count)
    writeShort(count.inv())
    words.forEach(::writeLong)
}

/** A stream made as docs/format.md says, with none of the library's code. */
private fun stream(kind: Int, vararg frames: ByteArray) = frames.indices.fold(header(kind = kind)) { bytes, last ->
    bytes + frames[last] + checksum(frames.take(last + 1).reduce(ByteArray::plus))
}

private fun readSet(bytes: ByteArray) = RobinHoodLongSet.readFrom(bytes.inputStream())

private fun readMap(bytes: ByteArray) = RobinHoodLongLongMap.readFrom(bytes.inputStream())

private fun ByteArray.latin() = toString(Charsets.ISO_8859_1)

private fun ByteArray.replacing(old: ByteArray, new: ByteArray) =
    latin().also { it shouldContain old.latin() }.replace(old.latin(), new.latin()).toByteArray(Charsets.ISO_8859_1)

private fun ByteArray.mutated(random: Random): ByteArray {
    // Half of the changes are aimed at the first header and count.
    val at = random.nextInt(if (random.nextBoolean()) 20 else size - 8)
    val end = minOf(size - 8, at + 1 + random.nextInt(if (random.nextBoolean()) 8 else 9000))
    return when (random.nextInt(5)) {
        0 -> clone().also { it[at] = (it[at].toInt() xor (1 shl random.nextInt(8))).toByte() }
        1 -> clone().also { random.nextBytes(it, at, end) }
        2 -> clone().also { it.fill(0, at, end) }
        3 -> copyOf(at) + copyOfRange(end, size)
        else -> copyOf(end) + copyOfRange(at, size)
    }
}

/** `writeTo`, `readFrom` and Java serialization. */
class FormatSpec :
    FunSpec({
        val pairs = goldenKeys.associateWith { it.inv() }
        val readers = mapOf<String, (InputStream) -> Any>(
            "v1/set.bin" to RobinHoodLongSet::readFrom,
            "v1/long-long-map.bin" to RobinHoodLongLongMap::readFrom,
            "v1/uuid-set.bin" to RobinHoodUuidSet::readFrom,
            "v1/expiring-long-set.bin" to { ExpiringLongSet.readFrom(it, TestClock()) },
            "v1/expiring-uuid-set.bin" to { ExpiringUuidSet.readFrom(it, TestClock()) },
            "v1/string-set.bin" to RobinHoodStringSet::readFrom,
            "v1/string-long-map.bin" to RobinHoodStringLongMap::readFrom,
            "v1/expiring-string-set.bin" to ExpiringStringSet::readFrom,
        )

        test("the bytes are those that the manual describes") {
            val set = bytesWrittenBy(RobinHoodLongSet().with(longArrayOf(42))::writeTo)
            set shouldBe stream(1, frame(1, 42), frame(0))
            java.io.File("../docs/format.md").readText().filterNot(Char::isWhitespace) shouldContain
                HexFormat.of().formatHex(set)
            bytesWrittenBy(RobinHoodLongLongMap().apply { put(-1, 7) }::writeTo) shouldBe
                stream(2, frame(1, -1, 7), frame(0))
            readSet(stream(1, frame(1, 5), frame(2, 0, -1), frame(0))) shouldHold longArrayOf(5, 0, -1)
            serialized(readSet(set)).latin() shouldContain set.latin()
        }

        test("so are those of UUIDs, and of keys that expire") {
            bytesWrittenBy(RobinHoodUuidSet().apply { add(1, 2) }::writeTo) shouldBe stream(8, frame(1, 1, 2), frame(0))
            val window = Duration.ofMillis(3004)
            val stored = data {
                writeLong(3)
                writeInt(4_000_000)
            }
            bytesWrittenBy(ExpiringLongSet(window, TestClock(5)).apply { add(1) }::writeTo) shouldBe
                stream(9, stored, frame(1, 1, 3009), frame(0))
            bytesWrittenBy(ExpiringUuidSet(window, TestClock(5)).apply { add(1, 2) }::writeTo) shouldBe
                stream(10, stored, frame(1, 1, 2, 3009), frame(0))
            for (forged in listOf(
                stream(9, ByteArray(12), frame(0)),
                stream(9, stored, frame(2, 1, 9, 1, 8), frame(0)),
            )) {
                shouldThrow<StreamCorruptedException> { ExpiringLongSet.readFrom(forged.inputStream(), TestClock()) }
            }
        }

        test("so are those of strings, whose frames count bytes") {
            fun bytes(vararg content: Int) = frame(content.size) + content.map(Int::toByte)
            bytesWrittenBy(RobinHoodStringSet().apply { add("ab") }::writeTo) shouldBe
                stream(11, bytes(0, 2, 97, 98), frame(0))
            bytesWrittenBy(RobinHoodStringLongMap().apply { put("", 7) }::writeTo) shouldBe
                stream(12, bytes(0, 0, 0, 0, 0, 0, 0, 0, 0, 7), frame(0))
            fun read(vararg frames: ByteArray) = RobinHoodStringSet.readFrom(stream(11, *frames).inputStream())
            read(bytes(0), bytes(2, 97), bytes(98), frame(0)).asSet() shouldBe setOf("ab")
            shouldThrow<StreamCorruptedException> { read(bytes(0, 2, 97), frame(0)) }.message shouldContain "incomplete"
            shouldThrow<StreamCorruptedException> { read(bytes(0, 0, 0, 0), frame(0)) }.message shouldContain "twice"
        }

        test("the golden files of version 1 open whole") {
            readSet(golden("v1/set.bin")) shouldHold goldenKeys
            LongLongFace(readMap(golden("v1/long-long-map.bin"))) shouldHold pairs
            val all = deserialized<List<Any>>(golden("v1/collections.ser"))
            all[0] as RobinHoodLongSet shouldHold goldenKeys
            LongLongFace(all[1] as RobinHoodLongLongMap) shouldHold pairs
            val names = mapOf(0L to "zero", Long.MIN_VALUE to "least")
            val numbers = mapOf("Aa" to 1, "BB" to 2, "" to 3)
            (all[2] as RobinHoodLongMap<*>).asMap() shouldBe names
            all[3] as RobinHoodMap<*, *> shouldBe numbers
            all.slice(listOf(4, 5, 6, 7, 9)) shouldBe
                listOf(goldenKeys.toSet(), names, setOf("a", "b"), numbers.keys, numbers.entries)
            (all[8] as Collection<*>).toSet() shouldBe setOf(1, 2, 3)
        }

        test("a copy is whole at every size around a frame's, and reading stops at its end") {
            for (size in listOf(0, 1, 1023, 1024, 1025, 2048, 50_000)) {
                val keys = randomKeys(size)
                val set = RobinHoodLongSet().with(keys)
                val map = RobinHoodLongLongMap().apply { putAll(keys, keys.reversedArray()) }
                val bytes = bytesWrittenBy(set::writeTo) + bytesWrittenBy(map::writeTo) + 99
                val trickle = object : FilterInputStream(bytes.inputStream()) {
                    override fun read(into: ByteArray, from: Int, most: Int) = super.read(into, from, minOf(most, 7))

                    override fun close() = error("the stream was closed")
                }
                for (copy in listOf(RobinHoodLongSet.readFrom(trickle), deserialized(serialized(set)))) {
                    copy shouldHold
                        keys
                }
                for (copy in listOf(RobinHoodLongLongMap.readFrom(trickle), deserialized(serialized(map)))) {
                    LongLongFace(copy) shouldHold keys.zip(keys.reversedArray()).toMap()
                }
                trickle.read() shouldBe 99
            }
        }

        test("a copy that is made while writers run has every key that stayed, with its own value") {
            val staying = randomKeys(3000)
            val map = RobinHoodLongLongMap().apply { putAll(staying, staying) }
            val writing = AtomicBoolean(true)
            onThreads(3) { thread ->
                val own = randomKeys(5000, seed = thread + 2L)
                while (thread > 0 && writing.get()) map.putAll(own, own) + map.removeAll(own)
                try {
                    repeat(if (thread == 0) scaled(40) else 0) {
                        val copy = readMap(bytesWrittenBy(map::writeTo))
                        copy.forEach { key, value -> check(key == value) }
                        copy.removeAll(staying) shouldBe staying.size
                    }
                } finally {
                    writing.set(false)
                }
            }
        }

        for ((name, read) in readers) {
            val whole = golden(name)

            test("$name is refused as cut off wherever it is cut") {
                for (length in whole.indices.filter { it < 40 || it % 97 == 0 || it > whole.size - 40 }) {
                    shouldThrow<EOFException> { read(whole.inputStream(0, length)) }.message shouldContain "cut off"
                }
            }

            test("$name is refused as altered whichever bit is flipped") {
                for (at in whole.indices.filter { it < 40 || it % 97 == 0 || it > whole.size - 40 }) {
                    for (bit in 0..7) {
                        val bytes = whole.clone().also { it[at] = (it[at].toInt() xor (1 shl bit)).toByte() }
                        shouldThrow<StreamCorruptedException> { read(bytes.inputStream()) }.message shouldContain
                            "altered"
                    }
                }
            }

            test("$name is refused after any seeded mutation") {
                val random = Random(2018)
                val mutants = generateSequence {
                    whole.mutated(random)
                }.filterNot { it.copyOf(whole.size).contentEquals(whole) }
                for (bytes in mutants.take(scaled(3000))) {
                    shouldThrow<IOException> { read(bytes.inputStream()) }.message shouldContain
                        Regex("altered|cut off")
                }
            }
        }

        test("whole frames that are dropped, repeated or swapped are refused, and so is a key that comes twice") {
            val bytes = stream(1, frame(1, 1), frame(1, 2), frame(1, 3), frame(0))
            val frames = bytes.drop(12).chunked(16) { it.toByteArray() }
            for (order in listOf(
                listOf(0, 2, 3),
                listOf(0, 1, 3),
                listOf(0, 1, 1, 2, 3),
                listOf(0, 2, 1, 3),
                listOf(3),
            )) {
                shouldThrow<StreamCorruptedException> {
                    readSet(order.map(frames::get).fold(header(), ByteArray::plus))
                }
            }
            shouldThrow<StreamCorruptedException> { readSet(stream(1, frame(2, 5, 5), frame(0))) }
                .message shouldContain "a key twice; 1 of its 2 entries"
        }

        test("a newer stream, or one of another kind, is refused as that") {
            shouldThrow<InvalidObjectException> { readSet(header(version = 2)) }.message shouldBe
                "the stream is newer than this library: its format is version 2, not 1"
            shouldThrow<InvalidObjectException> { readSet(header(kind = 77)) }.message shouldContain "newer"
            shouldThrow<InvalidObjectException> { readMap(golden("v1/set.bin")) }.message shouldBe
                "the stream holds a set of longs, not a map of longs to longs"
            val newer = serialized(RobinHoodMap<Int, Int>()).replacing(header(kind = 4), header(version = 2, kind = 4))
            shouldThrow<InvalidObjectException> { deserialized<Any>(newer) }.message shouldContain "newer"
        }

        test("a count that lies allocates nothing") {
            val costs = listOf(1, 1024, 1025, 65_535).map { count ->
                val bytes = stream(1, frame(count))
                List(5) {
                    bytesAllocatedBy { check(runCatching { readSet(bytes) }.exceptionOrNull() is IOException) }
                }.min()
            }
            costs.max() - costs.min() shouldBeLessThan 2000
            costs.max() shouldBeLessThan 40_000
        }

        test("a view that is stored with its map stays a view of the copy") {
            val map = RobinHoodLongMap<String>().apply { put(1, "one") }
            val (copy, view, keys) = deserialized<List<Any>>(serialized(listOf(map, map.asMap(), map.asMap().keys)))
            (copy as RobinHoodLongMap<*>).clear()
            listOf(view, keys, map.size()) shouldBe listOf(emptyMap<Long, String>(), emptySet<Long>(), 1L)
        }

        test("a map's owner may be among its values, but not the map itself") {
            val owner = arrayOf(RobinHoodMap<Int, Any>())
            owner[0][1] = owner
            deserialized<Array<Map<Int, Any>>>(serialized(owner)).let { (it[0][1] === it) shouldBe true }
            owner[0][1] = owner[0]
            shouldThrow<NotSerializableException> { serialized(owner) }.message shouldContain "itself"
            owner[0][1] = owner[0].keys
            shouldThrow<InvalidObjectException> { deserialized<Any>(serialized(owner)) }.message shouldContain "itself"
            shouldThrow<NotSerializableException> { serialized(RobinHoodMap(mapOf(1 to Any()))) }
        }

        test("the views of the maps of objects keep the names by which Kryo has stored them") {
            val views =
                listOf(
                    RobinHoodLongMap<Int>().asMap(),
                    RobinHoodMap.newKeySet<Int>(),
                    RobinHoodMap<Int, Int>().keySet(1),
                )
            views.map { it.javaClass.name } shouldBe
                listOf("LongMapView", "MapViews\$Keys", "MapViews\$KeysWithValue").map { "dev.sherwood.robinhood.$it" }
        }

        test("a stream that names a collection's own class is refused") {
            val classes =
                listOf(
                    "RobinHoodLongSet",
                    "RobinHoodLongLongMap",
                    "RobinHoodLongMap",
                    "RobinHoodMap",
                    "BoxedView",
                    "RobinHoodUuidSet",
                    "ExpiringLongSet",
                    "ExpiringUuidSet",
                    "UuidView",
                    "PairView",
                    "RobinHoodStringSet",
                    "RobinHoodStringLongMap",
                    "ExpiringStringSet",
                    "StringView",
                    "StringPairView",
                )
            for (name in classes) {
                val forged = serialized(RobinHoodLongSet()).replacing(
                    data { writeUTF("dev.sherwood.robinhood.SerialForm") },
                    data { writeUTF("dev.sherwood.robinhood.$name") },
                )
                shouldThrow<InvalidObjectException> { deserialized<Any>(forged) }.message shouldContain "serial form"
            }
        }
    })
