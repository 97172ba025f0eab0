package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.input.Column
import dev.sherwood.benchmarks.input.KeyReader
import dev.sherwood.benchmarks.input.Spool
import dev.sherwood.benchmarks.input.censusOfTexts
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain

private fun readerOf(bytes: ByteArray, column: String? = null) =
    KeyReader("keys", bytes.inputStream(), column?.let(Column::of), isText = true) {}

private fun textsOf(text: String, column: String? = null) =
    readerOf(text.toByteArray(), column).let { generateSequence(it::readText).map(::String).toList() }

/** Files whose keys are strings. */
class TextFileSpec :
    FunSpec({
        test("every line of a list is a key, exactly but for its quotes and the spaces around it") {
            val keys =
                listOf("id", "7", "07", "7.0", "A", "a", "a,b", "a b", "--", ",,", "(40 rows)", "é🌳", "x".repeat(5000))
            textsOf(keys.joinToString("\n")) shouldBe keys
            textsOf("\uFEFF" + keys.joinToString("\r\n\r\n") { " \"$it\"\t" }) shouldBe keys
        }

        test("a table has a header only if its column is named") {
            for (separator in listOf(",", ";", "\t", "|", "  ")) {
                val table = listOf("n,id", "1,id", "2,07", "3,user_1").joinToString("\n").replace(",", separator)
                textsOf(table, "ID") shouldBe listOf("id", "07", "user_1")
                textsOf(table, "2") shouldBe listOf("id", "id", "07", "user_1")
            }
        }

        test("a separator in a string does not cut it") {
            textsOf("name\nAnn Lee\nLee, Bo\nCy Lee", "name") shouldBe listOf("Ann Lee", "Lee, Bo", "Cy Lee")
            textsOf("n,name\n1,Ann Lee\n2,\"Lee, \"\"Bo\"\"\nII\"", "name") shouldBe
                listOf("Ann Lee", "Lee, \"Bo\"\nII")
        }

        test("quotes, empty lines and rare line ends inside a string are kept") {
            textsOf("n,id\n1,\"\"\"a\"\"\"\n2,\"'a'\"\n3,'a'\n4,\"a\n\nb\"", "id") shouldBe
                listOf("\"a\"", "'a'", "a", "a\n\nb")
            textsOf("a\u2028b\nc") shouldBe listOf("a\u2028b", "c")
        }

        test("a separator's other spelling is kept inside quotes") {
            textsOf("n id\n1 \"a\tb\"\n2\t\"a b\"\n3 c", "id") shouldBe listOf("a\tb", "a b", "c")
            textsOf("n│id\n1│\"a│b\"\n2│\"a|b\"", "id") shouldBe listOf("a│b", "a|b")
            textsOf("n│id\n1│a\n2│b\n3│\"a│b\nc\"", "id") shouldBe listOf("a", "b", "a│b\nc")
            textsOf("w│h│id\n1│2│a\n3│4│b\n5\"│7\"│x", "h") shouldBe listOf("2", "4", "7\"")
        }

        test("a table that spaces part is neither cut nor joined") {
            textsOf("u1 10\nu1 20\nu2 1,5", "1") shouldBe listOf("u1", "u1", "u2")
            shouldThrow<Failure> { textsOf("name age\nAnn Lee 30\nAnn Ray 31", "name") }.message shouldContain "line 2"
        }

        test("what would lose a key, or make two of them one, is refused with its line") {
            for ((bytes, cause) in listOf(
                "a\nMüller".toByteArray(Charsets.ISO_8859_1) to "not UTF-8",
                "a\nM\uFFFDller".toByteArray() to "U+FFFD",
                "a\n\u0001".toByteArray() to "not text",
                "a\n${"é".repeat(40_000)}".toByteArray() to "80000 bytes",
            )) {
                shouldThrow<Failure> { readerOf(bytes).censusOfTexts() }.message shouldContain "line 2" shouldContain
                    cause
            }
            shouldThrow<Failure> { textsOf("a,b\n1,\n", "b") }.message shouldContain "nothing in"
        }

        test("strings that are read as numbers are refused with a pointer to --text") {
            for ((count, start) in listOf(2 to "user_100", 30 to "user_100", 2 to "9f".repeat(30))) {
                refusalOf(List(count) { "$start$it" }.joinToString("\n")) shouldContain "--text"
            }
        }

        test("the spool brings every key to the forks, and the command counts them") {
            val text = "a\n\"\"\né\na\n"
            Spool().use { spool ->
                readerOf(text.toByteArray()).censusOfTexts(spool)
                Spool.readTexts(spool.path).let { List(it.size, it::get) } shouldBe listOf("a", "", "é", "a")
            }
            val file = tempdir().resolve("ids.txt").apply { writeText(text) }
            command("replay --text --count-only", file).out shouldBe "keys: 4\ndistinct: 3\n"
        }
    })
