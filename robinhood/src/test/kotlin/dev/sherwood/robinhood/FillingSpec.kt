package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.bulk.Filling
import dev.sherwood.robinhood.internal.format.Frames
import dev.sherwood.robinhood.internal.format.Header
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS
import dev.sherwood.robinhood.internal.table.Table
import dev.sherwood.robinhood.suite.LongLongFace
import dev.sherwood.robinhood.suite.bytesAllocatedBy
import dev.sherwood.robinhood.suite.bytesOf
import dev.sherwood.robinhood.suite.bytesWrittenBy
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.with
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.InputStream
import java.io.StreamCorruptedException

private const val SEED = 7L

private val extremes = longArrayOf(0, -1, Long.MIN_VALUE, Long.MAX_VALUE)

/** A stream of these keys, even if they repeat. A second word is its key's complement. */
private fun streamOf(kind: Int, keys: LongArray) = bytesWrittenBy { out ->
    Header.write(out, kind)
    val words = if (kind == Header.LONG_SET) 1 else 2
    val frames = Frames(words)
    for (key in keys) for (word in listOf(key, key.inv()).take(words)) frames.write(out, word)
    frames.finish(out)
}.inputStream()

/** Fills a new set, whose seed the test has chosen. */
private fun ConcurrentLongSet.fill(stream: InputStream) = Filling.read(
    stream.also(Header::read),
    if (this is UuidsAsSet) uuids.table() as Table else (this as RobinHoodLongSet).table(),
)

/** Each size with no sizing, the right one, and one that is too small or too large, at loads from least to most. */
private fun forEachSizing(check: (size: Int, expected: Long, maxLoad: Double) -> Unit) {
    for (size in listOf(0, 1, 50, 3000, scaled(80_000))) {
        for ((times, maxLoad) in listOf(0.0 to 0.75, 0.0 to 0.99, 1.0 to 0.8, 1.0 to 0.99, 0.1 to 0.5, 5.0 to 0.9)) {
            withClue("$size, $times, $maxLoad") { check(size, (size * times).toLong(), maxLoad) }
        }
    }
    check(2000, 0, 0.01)
}

/** How `readFrom` fills a table. */
class FillingSpec :
    FunSpec({
        test("a set is read whole at any sizing, and then grows and shrinks") {
            forEachSizing { size, expected, maxLoad ->
                val keys = randomKeys(size) + extremes.take(size)
                val set = RobinHoodLongSet.readFrom(streamOf(Header.LONG_SET, keys), expected, maxLoad)
                set shouldHold keys
                val more = randomKeys(size, seed = 2).onEach(set::add)
                set.removeAll(keys)
                set shouldHold more
            }
        }

        test("a map is read whole at any sizing") {
            forEachSizing { size, expected, maxLoad ->
                val keys = randomKeys(size) + extremes.take(size)
                val map = RobinHoodLongLongMap.readFrom(streamOf(StoredPairs.KIND, keys), expected, maxLoad)
                LongLongFace(map) shouldHold keys.associateWith(Long::inv)
            }
        }

        test("UUIDs are read whole at any sizing, even those that share a word") {
            forEachSizing { size, expected, maxLoad ->
                fun create() = UuidSets().create(Sizing.of(KEYS, expected, maxLoad), SEED)
                val (original, copy) = create() to create()
                val anatomy = Anatomy(original)
                val keys = randomKeys(size / 3).flatMap { listOf(it, anatomy.twinOf(it), anatomy.twinOf(it, 2)) }
                val bytes = bytesWrittenBy(original.apply { keys.forEach(::add) }.uuids::writeTo)
                copy.fill(bytes.inputStream())
                copy shouldHold keys.toLongArray()
                RobinHoodUuidSet.readFrom(bytes.inputStream(), expected, maxLoad).size() shouldBe keys.size.toLong()
            }
        }

        test("keys that crowd the end of a segment get a longer tail") {
            for (sets in listOf(RobinHoodSets(), UuidSets())) {
                val (original, copy) = List(2) { sets.create(Sizing.of(KEYS, 20_000), SEED) }
                val keys = LongArray(500) { Anatomy(original).keyAt(1 - it / 1e6 - 1e-6, 0) }
                original.with(keys)
                val bytes = bytesWrittenBy(if (original is UuidsAsSet) original.uuids::writeTo else original::writeTo)
                copy.fill(bytes.inputStream())
                copy shouldHold keys
            }
        }

        test("a table that is read has no more slots than single adds give it, even as it doubles") {
            for (size in 194_000..202_000 step 2000) {
                val keys = randomKeys(size)
                val (single, read) = List(2) { RobinHoodSets().create(Sizing.of(KEYS, 0), SEED) }
                keys.forEach(single::add)
                read.fill(streamOf(Header.LONG_SET, keys))
                withClue(size) { Anatomy(read).homeSlots shouldBeLessThanOrEqualTo Anatomy(single).homeSlots }
            }
        }

        test("a read allocates less than half as much again as its table, and keeps its presize") {
            val keys = randomKeys(600_000)
            for ((expected, garbage) in listOf(0L to 4_000_000L, 600_000L to 500_000L)) {
                val stream = streamOf(Header.LONG_SET, keys)
                lateinit var set: RobinHoodLongSet
                val allocated = bytesAllocatedBy { set = RobinHoodLongSet.readFrom(stream, expected, 0.8) }
                allocated - bytesOf(set) shouldBeLessThan garbage
            }
            val set = RobinHoodLongSet.readFrom(streamOf(Header.LONG_SET, keys.copyOf(3)), 600_000, 0.8)
            Anatomy(set).withRoots().homeSlots shouldBe Anatomy(RobinHoodLongSet(600_000, 0.8)).withRoots().homeSlots
        }

        val readers = mapOf<Int, (InputStream, Long, Double) -> Any>(
            Header.LONG_SET to RobinHoodLongSet::readFrom,
            StoredPairs.KIND to RobinHoodLongLongMap::readFrom,
            StoredUuids.KIND to RobinHoodUuidSet::readFrom,
        )
        for ((kind, read) in readers) {
            test("a stream of kind $kind that repeats keys is refused, and a flood of one key takes little memory") {
                val keys = randomKeys(30_000)
                for (expected in listOf(0L, 30_000)) {
                    shouldThrow<StreamCorruptedException> {
                        read(streamOf(kind, keys + keys.copyOf(900)), expected, 0.8)
                    }
                        .message shouldContain "900 of its 30900 entries"
                }
                val flood = streamOf(kind, LongArray(50_000))
                bytesAllocatedBy {
                    shouldThrow<StreamCorruptedException> { read(flood, 0, 0.75) }
                        .message shouldContain "49999 of its 50000 entries"
                } shouldBeLessThan 2_000_000
            }

            test("a bad sizing for kind $kind is refused before anything is read") {
                for ((expected, maxLoad) in listOf(-1L to 0.5, 1L to 1.0)) {
                    val stream = streamOf(kind, extremes)
                    val bytes = stream.available()
                    shouldThrow<IllegalArgumentException> { read(stream, expected, maxLoad) }
                    stream.available() shouldBe bytes
                }
            }
        }
    })
