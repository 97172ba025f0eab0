package dev.sherwood.benchmarks.input

import org.apache.commons.compress.archivers.zip.ZipArchiveEntry
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream
import java.io.IOException
import java.io.InputStream
import java.util.zip.CRC32

/** A file that is sound, but not of a kind that holds one list of keys. The message is complete. */
internal class UnsuitableFile(message: String) : IOException(message)

/** The one file in a zip. The zip may be a pipe, so a second file shows only when the first has been read. */
internal class SoleZipEntry(source: InputStream) : InputStream() {
    // The last argument allows a stored file whose size follows it, as when the zip was written to a pipe.
    private val zip = ZipArchiveInputStream(source, Charsets.UTF_8.name(), true, true)
    private val entry = nextFile() ?: throw UnsuitableFile("the zip holds no file, or is cut off")
    private val checksum = CRC32()
    private var ended = false

    init {
        if (WORKBOOK_PART.matchesAt(entry.name, 0)) throw UnsuitableFile("this is a workbook; save the sheet as CSV")
        if (entry.generalPurposeBit.usesEncryption()) throw UnsuitableFile("the zip is encrypted; unzip it first")
    }

    override fun read(): Int = ByteArray(1).let { if (read(it) < 0) -1 else it[0].toInt() and 0xFF }

    override fun read(bytes: ByteArray, offset: Int, length: Int): Int {
        if (ended) return -1
        val count = zip.read(bytes, offset, length)
        if (count < 0) end() else checksum.update(bytes, offset, count)
        return count
    }

    /** The library compares no checksum, and may learn the entry's only on its way to the next. */
    private fun end() {
        ended = true
        val second = nextFile()
        if (checksum.value != entry.crc) throw IOException("the zip's checksum is wrong")
        if (second != null) {
            throw UnsuitableFile(
                "the zip holds more than one file (${shown(
                    entry.name,
                )}, ${shown(second.name)}); unzip the one you want",
            )
        }
    }

    private fun nextFile(): ZipArchiveEntry? =
        generateSequence { zip.nextEntry }.find { !it.isDirectory && !FINDER_DATA.containsMatchIn(it.name) }

    private companion object {
        /** What macOS adds to a zip unasked. */
        val FINDER_DATA = Regex("^__MACOSX/|(^|/)\\.DS_Store$")
        val WORKBOOK_PART = Regex("\\[Content_Types]\\.xml$|mimetype$|_rels/|docProps/|xl/")
    }
}
