package dev.sherwood.benchmarks.input

import java.io.InputStream
import java.io.Reader
import java.nio.charset.Charset

/**
 * The text in a stream, unpacked and decoded as its content says, whatever the file is called. A byte-order mark stays
 * in the text, and bytes that do not decode become U+FFFD, which no key contains.
 */
internal fun decode(raw: InputStream): Reader {
    val bytes = unpacked(raw)
    return bytes.reader(charsetOf(bytes.peek(64)))
}

private fun charsetOf(head: List<Int>): Charset {
    // Keys are ASCII, so without a mark UTF-16 shows itself by a zero in every other byte.
    fun zerosAt(parity: Int) = head.indices.count { it % 2 == parity && head[it] == 0 }
    return when {
        head.startsWith(0xFF, 0xFE, 0, 0) -> Charsets.UTF_32LE
        head.startsWith(0, 0, 0xFE, 0xFF) -> Charsets.UTF_32BE
        head.startsWith(0xFF, 0xFE) -> Charsets.UTF_16LE
        head.startsWith(0xFE, 0xFF) -> Charsets.UTF_16BE
        zerosAt(1) - zerosAt(0) > head.size / 8 -> Charsets.UTF_16LE
        zerosAt(0) - zerosAt(1) > head.size / 8 -> Charsets.UTF_16BE
        else -> Charsets.UTF_8
    }
}

private fun List<Int>.startsWith(vararg prefix: Int) = take(prefix.size) == prefix.asList()
