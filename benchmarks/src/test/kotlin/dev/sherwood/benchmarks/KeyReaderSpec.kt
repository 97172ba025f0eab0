package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.input.Census
import dev.sherwood.benchmarks.input.KeyReader
import dev.sherwood.benchmarks.input.Spool
import dev.sherwood.benchmarks.input.census
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.kotest.matchers.string.shouldStartWith
import java.io.ByteArrayInputStream
import java.io.ByteArrayOutputStream
import java.util.zip.GZIPOutputStream
import kotlin.random.Random

private fun reader(bytes: ByteArray, onSkip: (String) -> Unit = {}): KeyReader {
    // Like a pipe, it never says that more is ready.
    val source = object : ByteArrayInputStream(bytes) {
        override fun available() = 0
    }
    return KeyReader("keys", source, onSkip)
}

private fun keysOf(bytes: ByteArray, onSkip: (String) -> Unit = {}): List<Long> = reader(bytes, onSkip).use { reader ->
    val batch = LongArray(3)
    generateSequence { batch.take(reader.read(batch)).ifEmpty { null } }.flatten().toList()
}

private fun keysOf(text: String, onSkip: (String) -> Unit = {}) = keysOf(text.toByteArray(), onSkip)

private fun refusalOf(bytes: ByteArray) = shouldThrow<Failure> { keysOf(bytes) }.message.orEmpty()

private fun refusalOf(text: String) = refusalOf(text.toByteArray())

private fun gzip(bytes: ByteArray) =
    ByteArrayOutputStream().also { out -> GZIPOutputStream(out).use { it.write(bytes) } }.toByteArray()

class KeyReaderSpec :
    FunSpec({
        val keys = listOf(7L, -3L, 0L, Long.MAX_VALUE, Long.MIN_VALUE, 7L)
        val clean = keys.joinToString("\n", postfix = "\n")

        test("any long reads back from signed, unsigned and hex form") {
            val random = Random(1)
            val many = keys + List(5000) { random.nextLong() shr random.nextInt(64) }
            keysOf(many.joinToString("\n")) shouldBe many
            keysOf(many.joinToString("\n") { it.toULong().toString() }) shouldBe many
            keysOf(many.joinToString("\n") { "0x" + it.toULong().toString(16) }) shouldBe many
            keysOf("+5\n007\n0XfF\n0x00000000000000000001") shouldBe listOf(5L, 7L, 255L, 1L)
        }

        test("any line end, blank lines, spaces and quotes give the clean file's keys") {
            for (end in listOf("\r\n", "\r", "\r\r\n", "\u0085", "\u2028", "\n\n \t\n\"\"\n")) {
                keysOf(clean.replace("\n", end)) shouldBe keys
            }
            for (form in listOf(" %d\t", "\"%d\"", " ' %d ' ", "\u00A0%d", "“%d”", "\uFEFF%d")) {
                keysOf(keys.joinToString("\n") { form.replace("%d", "$it") }) shouldBe keys
            }
        }

        test("UTF-8 and UTF-16 are read with or without a mark, plain or gzipped") {
            for (charset in listOf(Charsets.UTF_8, Charsets.UTF_16LE, Charsets.UTF_16BE)) {
                for (start in listOf("", "\uFEFF", "ключи\n")) {
                    val bytes = (start + clean).toByteArray(charset)
                    keysOf(bytes) shouldBe keys
                    keysOf(gzip(bytes)) shouldBe keys
                }
                keysOf("5".toByteArray(charset)) shouldBe listOf(5L)
            }
            keysOf("\uFEFF$clean".toByteArray(Charsets.UTF_32LE)) shouldBe keys
        }

        test("an empty file has no keys") {
            for (text in listOf("", "\uFEFF", "\n\n")) keysOf(text).shouldBeEmpty()
            keysOf(gzip(ByteArray(0))).shouldBeEmpty()
        }

        test("a title and a header are skipped, and each is reported") {
            val titles = listOf("Export of 2026-12-18", "64-bit keys", "# 6 keys", "user_id", "c0", "-----", "sep=,")
            for (title in titles) {
                val notes = mutableListOf<String>()
                keysOf("$title\n\n\"id\"\n$clean", notes::add) shouldBe keys
                notes shouldBe listOf(
                    "keys, line 1: skipped the title or header \"$title\"",
                    "keys, line 3: skipped the title or header \"id\"",
                )
            }
        }

        test("a damaged key is refused with its cause, and on the first line is not taken for a title") {
            val causes = mapOf(
                "scientific notation" to listOf("1.2E+18", "1,2e18", "12E3"),
                "overflows" to listOf("18446744073709551616", "-9223372036854775809", "0x10000000000000000"),
                "decimal point or a separator" to listOf("12.0", "1,234", "1 234", "1_000", ".5"),
                "needs 0x" to listOf("deadbeef", "ff12a"),
                "more than one column" to listOf("12,abc", "12;", "12\tx"),
                "not a 64-bit key" to listOf("12x", "0x", "0x+5", "-0x5", "\"12", "−5", "١٢", "O123", "(5)"),
                "in decimal or 0x hex" to listOf("NaN", "#N/A", "null"),
                "not text" to listOf("PK\u0003\u0004"),
            )
            for ((cause, lines) in causes) {
                for (line in lines) {
                    withClue(line) {
                        refusalOf("$line\n5\n") shouldStartWith "keys, line 1: "
                        refusalOf("$line\n5\n") shouldContain cause
                        refusalOf("id\r\n5\r\n\r\n$line") shouldStartWith "keys, line 4: "
                    }
                }
            }
        }

        test("words are refused below a key, and when they go on too long to be a title") {
            refusalOf("1\nid\n2") shouldStartWith "keys, line 2: \"id\""
            refusalOf("name\n".repeat(50)) shouldStartWith "keys, line ${KeyReader.MAX_HEADINGS + 1}: "
        }

        test("a refusal never echoes a control character") {
            refusalOf("1\n\u001B[2J") shouldNotContain "\u001B"
        }

        test("a line may be as long as the stated limit and no longer") {
            keysOf("5".padStart(KeyReader.MAX_LINE)) shouldBe listOf(5L)
            refusalOf("1\n" + "5".padStart(KeyReader.MAX_LINE + 1)) shouldBe
                "keys, line 2: the line is longer than 1024 characters"
        }

        test("UTF-16 that ends in half a character is refused") {
            refusalOf("\uFEFF1\n23".toByteArray(Charsets.UTF_16LE).dropLast(1).toByteArray()) shouldContain "line 2"
        }

        test("every member of a concatenated gzip is read") {
            keysOf(gzip(clean.toByteArray()) + gzip("1\n2".toByteArray())) shouldBe keys + listOf(1L, 2L)
        }

        test("a gzip is refused wherever it is cut, except between members") {
            val member = gzip(clean.toByteArray())
            val both = member + member
            for (length in (1 until both.size) - member.size) {
                withClue("cut to $length bytes") { refusalOf(both.copyOf(length)) shouldStartWith "keys, line " }
            }
            refusalOf(member.copyOf(member.size / 2)) shouldContain "cut off"
        }

        test("a gzip with a wrong checksum or with bytes after it is refused") {
            val member = gzip(clean.toByteArray())
            refusalOf(member.clone().also { it[it.size - 6]++ }) shouldContain "damaged"
            refusalOf(member + "9\n".toByteArray()) shouldContain "damaged"
        }

        test("a census by several threads counts every key, and spools them in order") {
            val random = Random(2)
            val many = List(20_000) { random.nextLong(-100, 5000) }
            Spool().use { spool ->
                reader(many.joinToString("\n").toByteArray()).census(4, spool) shouldBe
                    Census(20_000, many.toSet().size.toLong(), many.min())
                Spool.read(spool.path).toList() shouldBe many
            }
        }

        test("a census by several threads reports the first bad line") {
            val text = "1\n".repeat(5000) + "oops\n".repeat(10)
            shouldThrow<Failure> { reader(text.toByteArray()).census(4) }.message shouldStartWith "keys, line 5001: "
        }
    })
