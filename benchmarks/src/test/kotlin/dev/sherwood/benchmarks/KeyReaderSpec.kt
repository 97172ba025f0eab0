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
import kotlin.random.Random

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
                keysOf("$title\n\n\"id\"\n$clean", onSkip = notes::add) shouldBe keys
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
                "decimal point or a separator" to listOf("12.00", "12.5", "1,234", "1 234", "1_000", ".5"),
                "needs 0x" to listOf("deadbeef", "ff12a"),
                "more than one column" to listOf("12,abc", "12;;5x", "12\tx"),
                "not a 64-bit key" to listOf("12x", "0x", "0x+5", "-0x5", "\"12", "−5", "١٢", "O123", "(5)"),
                "in decimal or 0x hex" to listOf("NaN", "#N/A", "null"),
                "not text" to listOf("PAR1\u0015\u0004"),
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

        test("a whole number may end in .0, as far as a double holds every one") {
            keysOf("1001.0\n-7.0\n9007199254740992.0\n-9007199254740992.0") shouldBe
                listOf(1001L, -7L, 1L shl 53, -(1L shl 53))
            for (line in listOf("9007199254740993.0", "-9007199254740994.0", "18446744073709551616.0")) {
                refusalOf(line) shouldContain "past 2^53, so it may be rounded"
            }
            refusalOf("0x10.0") shouldContain "not a 64-bit key"
        }

        test("empty columns after a key, and rows of separators alone, are passed over") {
            for (rest in listOf(",", ";;", "\t\t", "|", ", ,", ",\"\"")) {
                withClue(rest) {
                    keysOf("id$rest\n1001$rest\n$rest\n\"1002\"$rest\n1003.0$rest") shouldBe listOf(1001L, 1002L, 1003L)
                    refusalOf("NaN$rest\n1001$rest") shouldStartWith "keys, line 1: \"NaN\" is not a 64-bit key"
                }
            }
        }

        test("a file in which no line is a key is refused, unless it is a header") {
            for (count in listOf(2, 5, 50)) {
                refusalOf((1..count).joinToString("\n") { "user_100$it" }) shouldContain "no line is a key"
            }
            refusalOf("name\nalice\n") shouldContain "no line is a key"
            for (header in listOf("user_id", "event,user_id", "Export of 2026-12-18\n\nid", " id\n----\n(0 rows)")) {
                withClue(header) { keysOf("$header\n").shouldBeEmpty() }
            }
        }

        test("a title with a number or a comma in it is still a title") {
            for (title in listOf("Report, 2026", "Top 100", "6 rows selected")) keysOf("$title\n$clean") shouldBe keys
        }

        test("what a database or Markdown puts around the keys is skipped, and reported") {
            val notes = mutableListOf<String>()
            keysOf("```text\n id \n----\n  5\n -6\n(2 rows)\n\n```\n", onSkip = notes::add) shouldBe listOf(5L, -6L)
            notes shouldBe listOf(
                "keys, line 1: skipped the title or header \"```text\"",
                "keys, line 2: skipped the title or header \"id\"",
                "keys, line 3: skipped the title or header \"----\"",
                "keys, line 6: skipped the count of rows \"(2 rows)\"",
                "keys, line 8: skipped the Markdown fence \"```\"",
            )
            keysOf("+----+\n| id |\n+----+\n|  5 |\n+----+\n1 row in set (0.00 sec)") shouldBe listOf(5L)
        }

        test("a rule among the keys is refused, since it may stand for a lost one") {
            refusalOf("1\n--\n2") shouldBe "keys, line 3: \"2\" is below the table's end on line 2"
            refusalOf("1\n-") shouldStartWith "keys, line 2: "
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
