package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.Failure
import java.io.EOFException
import java.io.FileInputStream
import java.io.FileNotFoundException
import java.io.IOException
import java.io.InputStream
import java.nio.file.Path
import kotlin.io.path.isDirectory
import kotlin.io.path.notExists

/**
 * Streams the keys of a key file in constant memory, and tells [onSkip] of each heading that it passes over.
 * Whatever else is not a key is a [Failure] that names the line and the cause. It is for one thread at a time.
 */
internal class KeyReader(
    private val name: String,
    private val source: InputStream,
    private val onSkip: (String) -> Unit,
) : AutoCloseable {
    private val text by lazy(LazyThreadSafetyMode.NONE) { decode(source) }
    private val buffer = CharArray(8192)
    private var position = 0
    private var limit = 0

    private val line = StringBuilder()
    private var lineNumber = 0L
    private var afterCarriageReturn = false
    private var headings = 0
    private var seenKey = false

    /** Fills [keys] as far as the file allows, and returns how many it stored: 0 at the end. */
    fun read(keys: LongArray): Int {
        var count = 0
        while (count < keys.size && nextLine()) {
            val bare = KeySyntax.bare(line)
            val key = KeySyntax.parse(bare)
            if (key != null) {
                keys[count++] = key
                seenKey = true
            } else if (bare.isNotEmpty()) {
                skipHeading(bare)
            }
        }
        return count
    }

    override fun close() = source.close()

    private fun skipHeading(bare: String) {
        if (seenKey || !KeySyntax.isHeading(bare)) refuse("${shown(bare)} ${KeySyntax.fault(bare)}")
        if (++headings >
            MAX_HEADINGS
        ) {
            refuse("${shown(bare)} is not a key, and a title ends within $MAX_HEADINGS lines")
        }
        onSkip("$name, line $lineNumber: skipped the title or header ${shown(bare)}")
    }

    private fun nextLine(): Boolean {
        line.setLength(0)
        lineNumber++
        while (position < limit || refill()) {
            val char = buffer[position++]
            val endsLastLine = afterCarriageReturn && char == '\n'
            afterCarriageReturn = char == '\r'
            when {
                endsLastLine -> continue
                char in LINE_ENDS -> return true
                line.length == MAX_LINE -> refuse("the line is longer than $MAX_LINE characters")
                else -> line.append(char)
            }
        }
        return line.isNotEmpty()
    }

    private fun refill(): Boolean {
        position = 0
        limit = try {
            text.read(buffer)
        } catch (e: EOFException) {
            refuse("the gzip data is cut off", e)
        } catch (e: IOException) {
            refuse("the file is damaged or unreadable: ${e.message}", e)
        }
        return limit > 0
    }

    private fun refuse(reason: String, cause: Throwable? = null): Nothing =
        throw Failure("$name, line $lineNumber: $reason", cause)

    /** Short, and with nothing in it that a terminal would act on. */
    private fun shown(bare: String) = bare.asIterable().joinToString("", "\"", "\"", limit = 60) {
        if (it.isISOControl() || it.category == CharCategory.FORMAT) "\\u%04X".format(it.code) else it.toString()
    }

    companion object {
        const val MAX_LINE = 1024
        const val MAX_HEADINGS = 10
        private const val LINE_ENDS = "\n\r\u0085\u2028\u2029"

        fun open(file: Path, onSkip: (String) -> Unit): KeyReader = try {
            // Unlike Files.newInputStream on JDK 17, this reads pipes too.
            KeyReader(file.toString(), FileInputStream(file.toFile()), onSkip)
        } catch (e: FileNotFoundException) {
            val message = when {
                file.isDirectory() -> "$file is a directory, not a file of keys"
                file.notExists() -> "$file does not exist"
                else -> "cannot read ${e.message}"
            }
            throw Failure(message, e)
        }
    }
}
