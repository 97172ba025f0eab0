package dev.sherwood.benchmarks.input

import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream
import java.io.BufferedInputStream
import java.io.InputStream

/** The ways to pack a file, each known by its first bytes. Members that follow one another are all read. */
private enum class Compression(signatureInHex: String, val open: (InputStream) -> InputStream) {
    GZIP("1f8b", { GzipCompressorInputStream.builder().setInputStream(it).setDecompressConcatenated(true).get() }),
    XZ("fd377a585a00", { XZCompressorInputStream.builder().setInputStream(it).setDecompressConcatenated(true).get() }),

    /** A frame, or the skippable frame that parallel compressors put first. */
    ZSTD("28b52ffd|5.2a4d18", { ZstdCompressorInputStream(it) }),

    /** "BZh" could begin a title, so the mark of the first block, or of the end, must follow. */
    BZIP2("425a683.(314159265359|177245385090)", { BZip2CompressorInputStream(it, true) }),

    /** An entry, or the end of an archive that has none. */
    ZIP("504b(0304|0506)", ::SoleZipEntry),
    ;

    val signature = Regex(signatureInHex)
}

private const val LONGEST_SIGNATURE = 10

/** The bytes in a stream, unpacked if their content says so, whatever the file is called. */
internal fun unpacked(raw: InputStream): BufferedInputStream {
    val bytes = raw.buffered()
    val head = bytes.peek(LONGEST_SIGNATURE).joinToString("") { it.toString(16).padStart(2, '0') }
    return Compression.entries.find { it.signature.matchesAt(head, 0) }?.run { open(bytes).buffered() } ?: bytes
}

/** The next bytes, without their signs, which stay to be read. */
internal fun BufferedInputStream.peek(count: Int): List<Int> {
    mark(count)
    return readNBytes(count).map { it.toInt() and 0xFF }.also { reset() }
}
