package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.input.Column
import dev.sherwood.benchmarks.input.KeyReader
import io.kotest.assertions.throwables.shouldThrow
import java.io.ByteArrayInputStream
import java.io.ByteArrayOutputStream
import java.io.OutputStream
import java.util.zip.GZIPOutputStream

internal fun reader(bytes: ByteArray, column: String? = null, onSkip: (String) -> Unit = {}): KeyReader {
    // Like a pipe, it never says that more is ready.
    val source = object : ByteArrayInputStream(bytes) {
        override fun available() = 0
    }
    return KeyReader("keys", source, column?.let(Column::of), onSkip = onSkip)
}

internal fun keysOf(bytes: ByteArray, column: String? = null, onSkip: (String) -> Unit = {}): List<Long> =
    reader(bytes, column, onSkip).use { reader ->
        val batch = LongArray(3)
        generateSequence { batch.take(reader.read(batch)).ifEmpty { null } }.flatten().toList()
    }

internal fun keysOf(text: String, column: String? = null, onSkip: (String) -> Unit = {}) =
    keysOf(text.toByteArray(), column, onSkip)

internal fun refusalOf(bytes: ByteArray) = shouldThrow<Failure> { keysOf(bytes) }.message.orEmpty()

internal fun refusalOf(text: String, column: String? = null) =
    shouldThrow<Failure> { keysOf(text, column) }.message.orEmpty()

internal fun packed(bytes: ByteArray, packer: (OutputStream) -> OutputStream): ByteArray =
    ByteArrayOutputStream().also { out -> packer(out).use { it.write(bytes) } }.toByteArray()

internal fun gzip(bytes: ByteArray) = packed(bytes) { GZIPOutputStream(it) }
