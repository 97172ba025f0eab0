package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.contenders.TextColumn
import java.io.DataInputStream
import java.io.DataOutputStream
import java.nio.ByteBuffer
import java.nio.file.Files
import java.nio.file.Path
import java.util.UUID
import java.util.stream.IntStream
import kotlin.io.path.deleteIfExists
import kotlin.io.path.fileSize
import kotlin.io.path.inputStream
import kotlin.io.path.outputStream

/** A temporary file of raw keys. It takes them to the forks, so that the user's file is read once and may be a pipe. */
internal class Spool : AutoCloseable {
    val path: Path = Files.createTempFile("sherwood", ".keys").also { it.toFile().deleteOnExit() }
    private var out = DataOutputStream(path.outputStream().buffered())

    fun append(keys: LongArray, count: Int) {
        for (i in 0 until count) out.writeLong(keys[i])
    }

    /** A spool has strings or numbers, never both. */
    fun append(key: ByteArray) {
        out.writeChar(key.size)
        out.write(key)
    }

    /** Replaces each key so far with the halves of a UUID. */
    fun widen(uuidOf: (Long) -> UUID) {
        out.close()
        val keys = read(path)
        out = DataOutputStream(path.outputStream().buffered())
        for (key in keys) uuidOf(key).run { append(longArrayOf(mostSignificantBits, leastSignificantBits), 2) }
    }

    fun flush() = out.flush()

    override fun close() {
        out.use { path.deleteIfExists() }
    }

    companion object {
        /** As many as an array holds. */
        const val MAX_KEYS = Int.MAX_VALUE - 8

        /** The file must be no larger than an array. The keys move down over their lengths. */
        fun readTexts(path: Path): TextColumn {
            val file = ByteBuffer.wrap(Files.readAllBytes(path))
            val offsets = IntStream.builder().add(0)
            var end = 0
            while (file.hasRemaining()) {
                val length = file.getChar().code
                file.get(file.array(), end, length)
                end += length
                offsets.add(end)
            }
            return TextColumn(file.array(), offsets.build().toArray())
        }

        fun read(path: Path): LongArray = DataInputStream(path.inputStream().buffered()).use { input ->
            LongArray(Math.toIntExact(path.fileSize() / Long.SIZE_BYTES)) { input.readLong() }
        }
    }
}
