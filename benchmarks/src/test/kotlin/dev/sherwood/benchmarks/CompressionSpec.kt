package dev.sherwood.benchmarks

import com.github.luben.zstd.ZstdOutputStream
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldStartWith
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream
import org.tukaani.xz.LZMA2Options
import org.tukaani.xz.XZOutputStream
import java.io.ByteArrayOutputStream
import java.io.OutputStream
import java.util.zip.Deflater
import java.util.zip.ZipEntry
import java.util.zip.ZipOutputStream

/** Not deflated, so that a test can find the text in it. */
private fun zip(vararg files: Pair<String, String>) = ByteArrayOutputStream().also { out ->
    ZipOutputStream(out).use { zip ->
        zip.setLevel(Deflater.NO_COMPRESSION)
        for ((name, text) in files) {
            zip.putNextEntry(ZipEntry(name))
            zip.write(text.toByteArray())
        }
    }
}.toByteArray()

class CompressionSpec :
    FunSpec({
        val keys = List(40) { 1001L + it }
        val clean = keys.joinToString("\n", postfix = "\n")
        val packers = mapOf<String, (OutputStream) -> OutputStream>(
            "xz" to { XZOutputStream(it, LZMA2Options(0)) },
            "zstd" to { ZstdOutputStream(it).setChecksum(true) },
            "bzip2" to { BZip2CompressorOutputStream(it, 1) },
        )

        for ((name, packer) in packers) {
            val member = packed(clean.toByteArray(), packer)

            test("$name gives the clean file's keys, from every member") {
                keysOf(member) shouldBe keys
                keysOf(member + packed("5".toByteArray(), packer)) shouldBe keys + 5L
                keysOf(packed(clean.toByteArray(Charsets.UTF_16), packer)) shouldBe keys
                keysOf(packed(ByteArray(0), packer)).shouldBeEmpty()
            }

            test("$name is refused if it is cut off or damaged") {
                val both = member + member
                for (length in (10 until both.size) - member.size) {
                    withClue("cut to $length bytes") { refusalOf(both.copyOf(length)) shouldStartWith "keys, line " }
                }
                refusalOf(member.clone().also { it[it.size - 3]++ }) shouldContain "damaged"
            }
        }

        test("a title may begin as bzip2 does") {
            keysOf("BZh1 keys\n$clean") shouldBe keys
        }

        test("a zip of one file gives its keys, whatever folders and Finder data are beside it") {
            keysOf(zip("keys.txt" to clean)) shouldBe keys
            keysOf(zip("out/" to "", "out/keys.txt" to clean, "__MACOSX/out/._keys.txt" to "x")) shouldBe keys
        }

        test("any other zip is refused with its cause") {
            refusalOf(zip("a.txt" to clean, "b.txt" to clean)) shouldContain "more than one file (\"a.txt\", \"b.txt\")"
            refusalOf(zip()) shouldContain "holds no file"
            refusalOf(zip("[Content_Types].xml" to "<Types/>")) shouldContain "save the sheet as CSV"
        }

        test("a zip is refused if a key in it has changed, or if its file is cut off") {
            val bytes = zip("keys.txt" to clean)
            val start = bytes.toString(Charsets.ISO_8859_1).indexOf(clean)
            refusalOf(bytes.clone().also { it[start]++ }) shouldContain "checksum"
            for (length in 4..start + clean.length) {
                withClue("cut to $length bytes") { refusalOf(bytes.copyOf(length)) shouldStartWith "keys" }
            }
        }

        test("a file that is not text is refused without showing its bytes") {
            for (size in listOf(10, 5000)) {
                refusalOf("PAR1".toByteArray() + ByteArray(size) { 1 }) shouldStartWith "keys, line 1: this is not text"
            }
        }
    })
