package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.internal.segment.PagedSegment
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.segment.Text
import dev.sherwood.robinhood.internal.table.Table
import dev.sherwood.robinhood.internal.table.TextTable
import dev.sherwood.robinhood.internal.table.TextTable.TEXTS
import dev.sherwood.robinhood.suite.Ballast
import dev.sherwood.robinhood.suite.bytesAllocatedBy
import dev.sherwood.robinhood.suite.bytesOf
import dev.sherwood.robinhood.suite.fits
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.reachableFrom
import dev.sherwood.robinhood.suite.runJvm
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.seeded
import dev.sherwood.robinhood.suite.sizing
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.ints.shouldBeInRange
import io.kotest.matchers.shouldBe
import java.nio.ByteBuffer
import java.time.Duration
import java.util.UUID

private fun id(number: Int) = UUID(number.toLong(), -number * 31L).toString()

private fun key(number: Int, length: Int) = "$number".padEnd(length, '.')

private fun RobinHoodStringSet.validate() = Anatomy(StringsAsSet(this)).validate()

/** What `ConcurrentHashMap.newKeySet()` keeps for so many strings of Latin-1: its view, map, table and nodes. */
private fun bytesInJdk(keys: Int, length: Int) =
    24 + 64 + 16 + 4L * maxOf(16, Integer.highestOneBit(keys * 4 / 3) * 2) +
        keys * (32 + 24 + (16 + length + 7) / 8 * 8L)

private val patterns = mapOf<String, (Int) -> ByteArray>(
    "one hashCode" to
        { number -> List(12) { if (number shr it and 1 == 0) "Aa" else "BB" }.joinToString("").toByteArray() },
    "a long prefix" to { "${"x".repeat(100)}$it".toByteArray() },
    "a long suffix" to { "$it${"x".repeat(100)}".toByteArray() },
    "zeros alone" to { ByteArray(it) },
    "one bit set" to { number -> ByteArray(512).also { it[number / 8] = (1 shl number % 8).toByte() } },
    "two bytes" to { byteArrayOf(it.toByte(), (it shr 8).toByte()) },
    "a word of zeros beside a number" to { ByteBuffer.allocate(40).putInt(8, it).array() },
)

/** The pages and the hash of the collections of strings, in bytes and probes. */
class StringMemorySpec :
    FunSpec({
        test("a small set takes no more than the JDK's with its strings, or 512 bytes") {
            for (length in listOf(4, 36, 100, 128, 248, 256, 380, 384, 500, 5000)) {
                for (seed in 1L..scaled(16)) {
                    val set = RobinHoodStringSet(StoredStrings(Sizing.of(TextTable.TEXTS, 0), seed))
                    val other = RobinHoodStringSet()
                    for (keys in 1..150) {
                        set.add(key(keys, length))
                        withClue("$keys keys of $length bytes") {
                            bytesOf(set, other) shouldBeLessThanOrEqualTo maxOf(512, bytesInJdk(keys, length))
                        }
                    }
                }
            }
        }

        test("a key takes its length and 24 bytes, and an entry 40, on average as they double") {
            val (set, map) = RobinHoodStringSet() to RobinHoodStringLongMap()
            val most = maxOf(scaled(2_000_000), 400_000)
            val samples = (0 until most step most / 40).map { from ->
                val keys = Array(most / 40) { id(from + it) }
                set.addAll(keys) + map.incrementAll(keys)
                listOf(set, map).map { if (from < most / 2) 0.0 else bytesOf(it).toDouble() / set.size() }
            }.drop(20)
            samples.map { it[0] }.average() shouldBeLessThan 36.0 + 24
            samples.map { it[1] }.average() shouldBeLessThan 36.0 + 40
        }

        for (length in listOf(200, 380, 65_535)) {
            test("with keys of $length bytes, no add allocates much over a megabyte, and no array is large") {
                val set = (StringSets().seeded(Sizing.of(TEXTS, 300_000)) as StringsAsSet).strings
                val spelling = Spelling(tableOf(set) as Table)
                val anatomy = Anatomy(StringsAsSet(set))
                // All fall in one root, which has the slots for them but not the pages.
                val keys = randomKeys(minOf(15_000, 20_000_000 / length)).map {
                    spelling.bytes(anatomy.keyWithHash(it shl anatomy.rootDepth), (length - 8) / 16 * 16 + 8)
                }
                keys.maxOf { bytesAllocatedBy { check(set.add(it)) } } shouldBeLessThan 1_400_000
                reachableFrom(set).filterIsInstance<ByteArray>().maxOf { it.size } shouldBeLessThan 66_000
                keys.count(set::contains) shouldBe keys.size
                set.validate()
            }
        }

        test("a segment whose pages are all in use splits, even if every key falls on one side") {
            val set = (StringSets().seeded(Sizing.of(TEXTS, 300_000)) as StringsAsSet).strings
            val (spelling, anatomy) = Spelling(tableOf(set) as Table) to Anatomy(StringsAsSet(set))
            val keys = randomKeys(6000).map { spelling.bytes(anatomy.keyWithHash(it shl anatomy.rootDepth + 2), 200) }
            onThreads(1) { keys.count(set::add) } shouldBe listOf(keys.size)
            set.validate()
        }

        test("memory follows the live bytes when only the long keys are removed, or expire") {
            val (short, long) = List(5000) { id(it) } to List(200) { key(it, 20_000) }
            val set = RobinHoodStringSet().apply { short.forEach(::add) }
            val clock = TestClock()
            val timed = ExpiringStringSet(Duration.ofMillis(10), clock).apply { short.forEach { addAt(it, 1000) } }
            val before = listOf(set, timed).map(::bytesOf)
            long.forEach { check(set.add(it) && timed.add(it)) }
            long.forEach(set::remove)
            clock.millis += 20
            repeat(200) { timed.remove("absent") }
            for ((after, was) in listOf(set, timed).map(::bytesOf).zip(before)) after shouldBeLessThan 3 * was
            set.validate()
        }

        test("one key that comes and goes for ever takes bounded memory") {
            val set = RobinHoodStringSet()
            repeat(20_000) { check(set.add(id(1)) && set.remove(id(1))) }
            bytesOf(set, RobinHoodStringSet()) shouldBeLessThan 1024
        }

        test("threads that add and remove keys of every length lose none") {
            val set = RobinHoodStringSet()
            val lengths = listOf(6, 40, 254, 255, 381, 382, 3000, 9000)
            val kept = onThreads(8) { thread ->
                val own = List(400) { key(thread * 1000 + it, lengths[it % lengths.size]) }
                repeat(scaled(24)) { check(own.all(set::add) && own.all(set::contains) && own.all(set::remove)) }
                own.take(20).onEach(set::add)
            }
            set.asSet() shouldBe kept.flatten().toSet()
            set.validate()
        }

        test("adds in flight that have taken a page's room cannot use up the numbers of the pages") {
            val set = StringSets().seeded(sizing(maxLoad = 0.75, smallest = 64, largest = 64)) as StringsAsSet
            set.add(0)
            val leaf = Anatomy(set).leafOf(0) as PagedSegment
            val key = ByteArray(100)
            val range = Text.range(0, 100)
            repeat(1000) { if (leaf.append(key, range) == PagedSegment.NOWHERE) leaf.open(key, range) }
            set.strings.add(key) shouldBe true
            (Anatomy(set).leafOf(0) === leaf) shouldBe true
        }

        test("a rebuild keeps the pages that are mostly live, and a late add to the old segment spoils none") {
            for (count in 1000..1240 step 20) {
                val set = StringSets().seeded(sizing(maxLoad = 0.75, smallest = 4096, largest = 4096)) as StringsAsSet
                val anatomy = Anatomy(set)
                fun pages() = reachableFrom(set.strings).filterIsInstance<ByteArray>()
                repeat(count) { set.strings.add(id(it)) }
                repeat(400) { set.strings.remove(id(it)) }
                val (old, before) = anatomy.leafOf(0) as PagedSegment to pages()
                anatomy.rebuildAround(0)
                pages().count { page -> before.any { it === page } } shouldBeInRange 2..before.size - 2
                set.strings.add(id(-1))
                old.append(ByteArray(36), Text.range(0, 36))
                set.strings.asSet().toSet() shouldBe ((400 until count) + -1).map(::id).toSet()
                set.strings.validate()
            }
        }

        for ((name, pattern) in patterns) {
            test("patterned keys: those with $name take the probes that random ones do, under any seed") {
                val keys = List(if ("zeros alone" == name) 2048 else 4096, pattern)
                for (seed in -1L until scaled(64)) {
                    val set = StringSets().seeded(seed = seed) as StringsAsSet
                    val table = set.table
                    val hashes = keys.map { table.hash(it, 0, it.size) }
                    // One probe for each other key with the same home, of as many homes as keys, and for each tie.
                    for (bits in listOf<(Long) -> Long>({ it ushr 52 }, { it and 4095 })) {
                        hashes.groupingBy(bits).eachCount().values.sumOf { it * (it - 1) } * 4096.0 /
                            keys.size / keys.size shouldBeLessThan 1.3
                    }
                    hashes.map(TEXTS::word).toSet().size shouldBeGreaterThan keys.size - 2
                    if (seed < 2) {
                        keys.count(set.strings::add) shouldBe keys.size
                        Anatomy(set).meanDistanceFromHome() shouldBeLessThan 2.0
                    }
                }
            }
        }

        test("on a full heap an add is refused whole, and strings can still be found, removed and cleared") {
            runJvm(Ballast.flags, StringStarvation::class.java)
        }
    })

/** It exits normally only if the collections of strings survive a full heap. */
object StringStarvation {
    private var reserve: ByteArray? = null

    @JvmStatic
    fun main(args: Array<String>) {
        val keys = Array(300) { "é🌳$it" }
        val set = RobinHoodStringSet()
        val map = RobinHoodStringLongMap()
        val timed = ExpiringStringSet(Duration.ofDays(1))
        fun remove(key: String) = set.remove(key) && map.remove(key, 1) && timed.remove(key)
        fun load() = set.addAll(keys) + map.incrementAll(keys) + timed.addAll(keys)
        fun clear() {
            set.clear()
            map.clear()
            timed.clear()
        }
        // The collections' own calls have been linked, but not these.
        check(load() == 900 && remove(keys[0]) && map.getOrDefault(keys[299], 0) == 1L)
        clear()
        load()
        val heap = Ballast().apply { fill() }
        val found = map.getOrDefault(keys[299], 0)
        val removed = remove(keys[0])
        clear()
        heap.freeAll()
        check(found == 1L && removed && set.isEmpty && map.isEmpty && timed.isEmpty) { "a full heap was in the way" }
        addUntilFull(set)
    }

    private fun addUntilFull(set: RobinHoodStringSet) {
        reserve = ByteArray(4 shl 20)
        val key = ByteBuffer.allocate(40)
        var added = 0
        while (fits { set.add(key.putInt(0, added).array()) }) added++
        var drained = 0
        while (drained < 150 && set.remove(key.putInt(0, drained).array())) drained++
        reserve = null
        check(added > 50_000 && drained == 150 && set.size() == added - 150L) { "added $added, and removed $drained" }
        val wrong = (150..added).count { set.contains(key.putInt(0, it).array()) != it < added }
        check(wrong == 0) { "$wrong keys were lost or made up" }
    }
}
