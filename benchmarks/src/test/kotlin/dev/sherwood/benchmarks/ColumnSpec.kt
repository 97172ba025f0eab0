package dev.sherwood.benchmarks

import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import io.kotest.matchers.string.shouldStartWith

private val KEYS = listOf(1001L, -1002L, 1001L)
private val SEPARATORS = listOf(",", ", ", ";", "\t", "|", " | ", " ", "   ")

/** A header and three rows, with the keys in the second column. */
private fun table(separator: String, quote: String = "") =
    (listOf(listOf("event", "User_Id", "n")) + KEYS.map { listOf("click", "$it", "7") })
        .joinToString("") { row -> row.joinToString(separator, postfix = "\n") { "$quote$it$quote" } }

private fun readsAlike(text: String, vararg columns: String = arrayOf("user_id", "2")) {
    for (column in columns) withClue("--column $column of\n$text") { keysOf(text, column) shouldBe KEYS }
}

class ColumnSpec :
    FunSpec({
        test("a column is read by name or by place, whatever parts and quotes the cells") {
            for (separator in SEPARATORS) {
                for (quote in listOf("", "\"", "'")) {
                    val text = table(separator, quote)
                    readsAlike(text)
                    readsAlike("\uFEFF" + text.replace("\n", "\r\n"))
                    readsAlike(text.substringAfter("\n"), "2")
                    keysOf(text, "N") shouldBe listOf(7L, 7L, 7L)
                }
            }
        }

        test("titles above the header are skipped, even with the column's name or a number in them") {
            for (title in listOf("Export of 2026-12-18", "Clicks by user_id today", "Report, 2026", "sep=,")) {
                for (separator in SEPARATORS) readsAlike("$title\n\n${table(separator)}")
            }
            readsAlike("Clicks,,\n,,\n${table(",")},,\n")
        }

        test("without --column a table is refused, with the names of its columns") {
            for (separator in SEPARATORS) {
                for (rows in listOf(1, 8, 50)) {
                    for (row in listOf("click_1001", "1001_click", "1001_17")) {
                        val text = ("event_id\n" + "$row\n".repeat(rows)).replace("_", separator)
                        withClue(text) {
                            refusalOf(text) shouldEndWith "--column N: the columns are \"event\", \"id\""
                        }
                    }
                }
                refusalOf("1001${separator}17\n") shouldContain "--column N"
                refusalOf("click${separator}1001\n") shouldContain "--column N"
            }
        }

        test("a quoted cell may hold separators, quotes and line ends") {
            val notes = listOf("\"a, \"\"b\"\"\"", "\"one\n\n5,6\n(2 rows)\"", "\"x;y\tz|\"")
            readsAlike("note,user_id\n" + notes.zip(KEYS) { note, key -> "$note,$key\n" }.joinToString(""))
            readsAlike(notes.reversed().zip(KEYS) { note, key -> "$key,$note\n" }.joinToString(""), "1")
            keysOf("n,id\n" + "\"a\nb\",5\n".repeat(100), "id") shouldBe List(100) { 5L }
        }

        test("values may hold the separators that the table does not use") {
            readsAlike("price;user_id\n" + KEYS.joinToString("") { "1,50;$it\n" })
            readsAlike("price user_id\n" + KEYS.joinToString("") { "1,50 $it\n" })
            readsAlike("seen at,user_id\n" + KEYS.joinToString("") { "2026-12-18 10:00,$it\n" })
            readsAlike("seen              user_id\n" + KEYS.joinToString("") { "2026-12-18 10:00  $it\n" })
        }

        test("the tables of databases and of Markdown are read") {
            val rows = KEYS.joinToString("") { "| click | $it |\n" }
            val rule = "+-------+---------+\n"
            readsAlike(" event | user_id\n-------+---------\n${KEYS.joinToString("") { " click | $it\n" }}(3 rows)\n")
            readsAlike("$rule| event | user_id |\n$rule$rows${rule}3 rows in set (0.00 sec)\n")
            readsAlike("```\n| event | user_id |\n| :--- | ---: |\n$rows```\n")
            readsAlike("┌──┬──┐\n│ event │ user_id │\n├──┼──┤\n${rows.replace('|', '│')}└──┴──┘\n")
            readsAlike("user_id n\n------- -\n${KEYS.joinToString("") { "$it 7\n" }}\n3 rows selected.\n", "1")
        }

        test("a list is a table of one column") {
            readsAlike("user_id\n" + KEYS.joinToString("\n"), "user_id", "1")
            readsAlike(KEYS.joinToString("\n"), "1")
        }

        test("an empty file or a lone header has no keys") {
            for (text in listOf("", "event,user_id\n", " event | user_id\n---+---\n(0 rows)\n")) {
                for (column in listOf("user_id", "2")) withClue(text) { keysOf(text, column).shouldBeEmpty() }
            }
        }

        test("a column that is not there, or not of keys, is refused with the names of those that are") {
            val names = "the columns are \"event\", \"User_Id\", \"n\""
            refusalOf(table(","), "user") shouldBe "keys, line 1: no column is named \"user\"; $names"
            refusalOf(table(","), "4") shouldBe "keys, line 2: \"click,1001,7\" has no column 4, only 3; $names"
            for (column in listOf("1", "event")) {
                refusalOf(table(","), column) shouldBe
                    "keys, line 2: \"click\" in column \"event\" is not a 64-bit key in decimal or 0x hex; " +
                    "if the keys are strings, give --text; $names"
            }
            refusalOf("1,2\n", "id") shouldContain "no header names a column \"id\"; give --column N"
            refusalOf("a,b\nx,y\nz,w\n", "2") shouldStartWith "keys, line 2: \"y\""
        }

        test("a name that two columns have must be spelled exactly, or be given as a place") {
            keysOf("ID,id\n1,2\n", "id") shouldBe listOf(2L)
            refusalOf("ID,id\n1,2\n", "Id") shouldEndWith "give --column 1 or --column 2"
        }

        test("a damaged row is refused with its cause, whether it is the first or a later one") {
            val causes = mapOf(
                "click," to "has nothing in column",
                "click,NULL" to "not a 64-bit key",
                "click,1.2E+18" to "scientific notation",
                "click,9007199254740994.0" to "rounded",
                "click,\"1,001\"" to "a separator",
                "click,1,001" to "3 columns where the header has 2",
                "click" to "only 1",
                "\"click,1001" to "not closed",
            )
            for ((row, cause) in causes) {
                for (column in listOf("id", "2")) {
                    for (above in 0..1) {
                        withClue("$row below $above, --column $column") {
                            val refusal = refusalOf("event,id\n${"view,5\n".repeat(above)}$row\nview,6\n", column)
                            refusal shouldStartWith "keys, line ${2 + above}: "
                            refusal shouldContain cause
                        }
                    }
                }
            }
        }

        test("a piece of a number, or its neighbour, is never taken for the key") {
            refusalOf("id\n1,001\n1,002\n", "id") shouldContain "2 columns where the header has 1"
            refusalOf("price;n\n1,5;7\n2,5;7\n", "1") shouldContain "a decimal point"
            refusalOf("a id n\n1 2 3\n4 5\n", "id") shouldContain "2 columns where the header has 3"
        }

        test("the limit on a line holds for a row of several lines") {
            refusalOf("id,note\n1,\"${"word\n".repeat(300)}\"\n", "id") shouldContain "not closed within 1024"
            refusalOf("id,note\n1,${"x".repeat(1023)}\n", "id") shouldContain "longer than 1024"
        }
    })
