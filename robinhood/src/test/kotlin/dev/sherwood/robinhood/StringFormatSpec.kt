package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.LibrarySuite
import dev.sherwood.robinhood.suite.Storable
import dev.sherwood.robinhood.suite.bytesWrittenBy
import dev.sherwood.robinhood.suite.deserialized
import dev.sherwood.robinhood.suite.golden
import dev.sherwood.robinhood.suite.goldenKeys
import dev.sherwood.robinhood.suite.libraries
import dev.sherwood.robinhood.suite.libraryKeys
import dev.sherwood.robinhood.suite.shouldBeKeys
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.io.InputStream
import java.nio.ByteBuffer
import java.time.Duration
import java.time.temporal.ChronoUnit

/** A key's eight bytes, which are seldom UTF-8, and then up to 360 more. */
private fun spelt(key: Long) = ByteBuffer.allocate(8 + key.mod(7) * key.mod(7) * 10).putLong(key).array()

private fun numberOf(bytes: ByteArray, from: Int, to: Int) =
    ByteBuffer.wrap(bytes).getLong(from).also { bytes.copyOfRange(from, to) shouldBe spelt(it) }

private fun gathered(scan: ((Long) -> Unit) -> Unit) = buildList { scan { add(it) } }.toLongArray()

val stringSets = Storable(
    "string-set",
    typeOf<RobinHoodStringSet>(),
    ::RobinHoodStringSet,
    { add(spelt(it)) },
    { remove(spelt(it)) },
    { gathered { take -> forEach { bytes, from, to -> take(numberOf(bytes, from, to)) } } },
)

val stringMaps = Storable(
    "string-long-map",
    typeOf<RobinHoodStringLongMap>(),
    ::RobinHoodStringLongMap,
    { put(spelt(it), it.inv()) },
    { remove(spelt(it)) },
    {
        gathered { take ->
            forEach { bytes, from, to, value ->
                take(
                    numberOf(bytes, from, to).also {
                        value shouldBe
                            it.inv()
                    },
                )
            }
        }
    },
)

/** Its window never ends, since it comes back on the default clock. */
val expiringStrings = Storable(
    "expiring-string-set",
    typeOf<ExpiringStringSet>(),
    { ExpiringStringSet(ChronoUnit.FOREVER.duration) },
    { add(spelt(it)) },
    { remove(spelt(it)) },
    {
        window() shouldBe ChronoUnit.FOREVER.duration
        gathered { take -> forEach { bytes, from, to, _ -> take(numberOf(bytes, from, to)) } }
    },
)

class StringSetLibrarySpec : LibrarySuite<RobinHoodStringSet>(stringSets)

class StringLongMapLibrarySpec : LibrarySuite<RobinHoodStringLongMap>(stringMaps)

class ExpiringStringSetLibrarySpec : LibrarySuite<ExpiringStringSet>(expiringStrings)

/** The streams and views of the collections of strings. [FormatSpec] damages their golden files. */
class StringFormatSpec :
    FunSpec({
        for (kind in listOf(stringSets, stringMaps, expiringStrings)) {
            test("the golden stream and the golden serial form of a ${kind.name} open whole") {
                val read = (kind.type as Class<*>).getMethod("readFrom", InputStream::class.java)
                kind.keysOf(read.invoke(null, golden("v1/${kind.name}.bin").inputStream())) shouldBeKeys
                    goldenKeys.copyOf(200)
                kind.keysOf(deserialized(golden("v1/${kind.name}.ser"))) shouldBeKeys libraryKeys
            }
        }

        test("keys of any length come back, wherever a frame ends, and reading stops at the end") {
            for (length in listOf(0, 16_372, 16_373, 16_374, 16_375, 16_382, 16_383, 65_535)) {
                val map = RobinHoodStringLongMap().apply { put("x".repeat(length), -1) }
                val stream = (bytesWrittenBy(map::writeTo) + 99).inputStream()
                RobinHoodStringLongMap.readFrom(stream, 10, 0.5).asMap() shouldBe map.asMap()
                stream.read() shouldBe 99
            }
        }

        test("a restarted set has forgotten the strings that ran out meanwhile") {
            val set = ExpiringStringSet(Duration.ofMillis(10), TestClock()).apply {
                repeat(5) { addAt("$it", it.toLong()) }
            }
            val copy = ExpiringStringSet.readFrom(bytesWrittenBy(set::writeTo).inputStream(), TestClock(12))
            List(5) { copy.contains("$it") } shouldBe listOf(false, false, false, true, true)
        }

        test("the views come back from every library") {
            val set = RobinHoodStringSet().apply { add("é") }.asSet()
            val map = RobinHoodStringLongMap().apply { put("é", Long.MIN_VALUE) }.asMap()
            for (library in libraries.values) {
                library.copy(set, typeOf<MutableSet<String>>()) shouldBe setOf("é")
                library.copy(map, typeOf<MutableMap<String, Long>>()) shouldBe mapOf("é" to Long.MIN_VALUE)
            }
        }
    })
