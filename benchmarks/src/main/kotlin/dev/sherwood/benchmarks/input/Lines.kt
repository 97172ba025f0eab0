package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.Failure
import java.io.EOFException
import java.io.IOException
import java.io.InputStream

/** A line without its end. They are numbered from 1. */
internal class Line(val number: Long, val text: String)

/** Streams the lines of the file called [name]. If it [isText], its keys are strings. */
internal class Lines(val name: String, source: InputStream, val isText: Boolean) {
    /** The most characters in a line. */
    val longest = if (isText) KeyReader.MAX_TEXT else KeyReader.MAX_LINE

    /** A string may have any other character in it. */
    private val ends = if (isText) "\n\r" else "\n\r\u0085\u2028\u2029"
    private val text by lazy(LazyThreadSafetyMode.NONE) { decode(source) }
    private val buffer = CharArray(8192)
    private var position = 0
    private var limit = 0

    private val line = StringBuilder()
    private var number = 0L
    private var afterCarriageReturn = false
    private val putBack = ArrayDeque<Line>()

    /** The next line, or null at the end. */
    fun next(): Line? = putBack.removeFirstOrNull() ?: if (scan()) Line(number, line.toString()) else null

    /** Makes these the next lines again. */
    fun unread(lines: List<Line>) {
        putBack.addAll(0, lines)
    }

    fun refuse(line: Line, reason: String): Nothing = refuse(line.number, reason, null)

    private fun refuse(number: Long, reason: String, cause: Throwable?): Nothing =
        throw Failure("$name, line $number: $reason", cause)

    private fun scan(): Boolean {
        line.setLength(0)
        number++
        while (position < limit || refill()) {
            val char = buffer[position++]
            val endsLastLine = afterCarriageReturn && char == '\n'
            afterCarriageReturn = char == '\r'
            when {
                endsLastLine -> continue
                char in ends -> return true
                line.length == longest -> refuse(number, whyTooLong(), null)
                else -> line.append(char)
            }
        }
        return line.isNotEmpty()
    }

    private fun whyTooLong() = if (isBinary(line)) NOT_TEXT else "the line is longer than ${line.length} characters"

    private fun refill(): Boolean {
        position = 0
        limit = try {
            text.read(buffer)
        } catch (e: UnsuitableFile) {
            throw Failure("$name: ${e.message}", e)
        } catch (e: EOFException) {
            refuse(number, "the compressed data is cut off", e)
        } catch (e: IOException) {
            refuse(number, "the file is damaged or unreadable: ${e.message}", e)
        }
        return limit > 0
    }
}
