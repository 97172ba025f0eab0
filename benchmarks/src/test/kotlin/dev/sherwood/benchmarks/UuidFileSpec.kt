package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.input.Spool
import dev.sherwood.benchmarks.input.census
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.util.UUID

private const val ID = "f47ac10b-58cc-4372-a567-0e02b2c3d479"
private const val OTHER = "550e8400-e29b-41d4-a716-446655440000"
private val either = "12".padStart(32, '0')

private fun censusOf(text: String, column: String? = null, spool: Spool? = null) =
    reader(text.toByteArray(), column).census(2, spool).run { Triple(keys, distinct, areUuids) }

class UuidFileSpec :
    FunSpec({
        test("a UUID is one key in either case, and with or without hyphens, braces or quotes") {
            val forms = listOf(ID, ID.uppercase()).flatMap {
                listOf(it, it.replace("-", ""))
            }.flatMap { listOf(it, "{$it}", "\"$it\"") }
            for (first in forms) {
                censusOf((listOf(first) + forms + OTHER).joinToString("\n")) shouldBe
                    Triple(14L, 2L, true)
            }
        }

        test("a column of UUIDs is found by name or place, with or without a header") {
            val rows = "click,$ID\nview,$OTHER\nview,$ID\n"
            for ((header, column) in listOf("kind,id\n" to "id", "kind,id\n" to "2", "" to "2")) {
                censusOf(header + rows, column) shouldBe Triple(3L, 2L, true)
            }
            censusOf("Export of $ID\nid,job\n1,$ID\n2,$ID\n", "1") shouldBe Triple(2L, 2L, false)
        }

        test("32 decimal digits are a long, unless the file has UUIDs") {
            censusOf("$either\n12\n") shouldBe Triple(2L, 1L, false)
            Spool().use { spool ->
                censusOf("$either\n00000000-0000-0000-0000-000000000012\n$either", spool = spool) shouldBe
                    Triple(3L, 1L, true)
                Spool.read(spool.path) shouldBe longArrayOf(0, 0x12, 0, 0x12, 0, 0x12)
            }
        }

        test("a file that mixes the two kinds is refused, by both lines") {
            for (text in listOf("$ID\n7", "7\n$ID", "$OTHER\n7")) {
                for (column in listOf(null, "1")) {
                    shouldThrow<Failure> { censusOf(text, column) }.message shouldContain Regex("line 2.*line 1.*mix")
                }
            }
        }

        test("a damaged UUID is refused, even where a title could be") {
            for (damaged in listOf(ID.dropLast(1), ID + "0", "{$ID", ID.replace('9', 'g'))) {
                shouldThrow<Failure> { censusOf("$damaged\n$OTHER") }.message shouldContain Regex("line 1.*not a UUID")
            }
        }

        test("a replay of UUIDs measures speed and memory") {
            val file = tempdir().resolve("ids").apply {
                writeText((1L..2000).joinToString("\n") { "${UUID(it % 900, -1)}" })
            }
            command("replay --forks 1 --seconds 0.01 --contenders robinhood", file).out shouldContain
                Regex("(?s)^keys: 2000\ndistinct: 900\n.*RobinHoodUuidSet +\\d.*bytes a key.*RobinHoodUuidSet +\\d")
        }
    })
