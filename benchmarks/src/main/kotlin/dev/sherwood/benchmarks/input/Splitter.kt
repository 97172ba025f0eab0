package dev.sherwood.benchmarks.input

import org.apache.commons.csv.CSVFormat
import org.apache.commons.csv.CSVRecord
import org.apache.commons.csv.QuoteMode
import java.io.Reader
import java.io.UncheckedIOException

/** What parts the columns. Of two that fit a file equally, the earlier is less likely to be inside a value. */
internal enum class Separator(val char: Char) {
    TAB('\t'),

    /** Bars that also stand at both ends of a row, as in Markdown. */
    BORDER('|'),
    BAR('|'),
    SEMICOLON(';'),
    COMMA(','),

    /** One space or more. */
    SPACES(' '),

    /** Two spaces or more, as in an aligned table whose values have single spaces in them. */
    GAP(' '),
    ;

    val isBlank: Boolean get() = char == ' '
}

/** Parts rows into cells, which come without their padding and quotes. It knows nothing of keys. */
internal class Splitter(val separator: Separator, private val lines: Lines) {
    private val feed = Feed(lines.longest)
    private var records: Iterator<CSVRecord>? = null
    private val twin = mapOf(' ' to '\t', '|' to '│')[separator.char] ?: separator.char

    /** A quote opens only at the start of a cell, and may close on a later line. */
    private val quotedCellOrTwin = Regex("(?<![^${separator.char}$twin]) *+(?:\"[^\"]*+\"?)++|$twin")

    /**
     * The cells of the row that begins with [text], or null if its quotes are broken. A quoted cell may have line
     * ends in it, and then takes the [following] lines, up to the length of one line in all.
     */
    fun split(text: String, following: () -> String? = { null }): List<String>? {
        val row = inner(text)
        val cells = when {
            separator == Separator.GAP -> row.split(GAP)
            separator == Separator.BORDER && !isBordered(text) -> listOf(row)
            '"' in row -> parse(row, following)
            else -> row.split(separator.char).filter { it.isNotEmpty() || !separator.isBlank }
        }
        // A string that has lost one pair of quotes keeps any others.
        val isParsed = lines.isText && '"' in row && separator != Separator.GAP
        return cells?.map { if (isParsed && quoted(it) in row) it.trim(::isPadding) else bare(it) }
    }

    private fun quoted(cell: String) = "\"${cell.replace("\"", "\"\"")}\""

    /** Whether the separator is at work in a row that it has split into so many cells. */
    fun parts(text: String, cells: Int): Boolean = cells > 1 || (separator == Separator.BORDER && isBordered(text))

    private fun isBordered(text: String) =
        text.trim(::isPadding).let { it.length >= 2 && it.first() in BARS && it.last() in BARS }

    private fun inner(text: String) = when {
        separator.isBlank -> text.trim(::isPadding)
        separator == Separator.BORDER && isBordered(text) -> text.trim(::isPadding).drop(1).dropLast(1)
        else -> text.removePrefix("\uFEFF")
    }.let(::respelled)

    /** Replaces the separator's other spelling, but not inside a string's quotes. */
    private fun respelled(row: String) = when {
        twin == separator.char || twin !in row -> row
        lines.isText -> row.replace(quotedCellOrTwin) { if (it.value == "$twin") "${separator.char}" else it.value }
        else -> row.replace(twin, separator.char)
    }

    /** One parser serves row after row, since making one costs far more than a row does. */
    private fun parse(row: String, following: () -> String?): List<String>? {
        feed.begin(row, following)
        val records = records ?: format().parse(feed).iterator().also { records = it }
        return try {
            records.next().values().mapNotNull { it ?: "".takeUnless { separator.isBlank } }
        } catch (_: UncheckedIOException) {
            this.records = null
            null
        }
    }

    /** In this quote mode an empty cell without quotes is null, which tells a run of spaces from `""`. */
    private fun format() = CSVFormat.RFC4180.builder().setDelimiter(separator.char)
        .setIgnoreSurroundingSpaces(true).setQuoteMode(QuoteMode.ALL_NON_NULL).get()

    private companion object {
        const val BARS = "|│"
        val GAP = Regex(" {2,}")
    }
}

/** Gives the parser one line at a time, so that it takes a further line only while a quote is open. */
private class Feed(private val longest: Int) : Reader() {
    private var line = ""
    private var position = 0
    private var rowLength = 0
    private var following: () -> String? = { null }

    fun begin(row: String, following: () -> String?) {
        this.following = following
        line = row + "\n"
        position = 0
        rowLength = row.length
    }

    override fun read(buffer: CharArray, offset: Int, length: Int): Int {
        if (position == line.length) {
            line = (following() ?: return -1) + "\n"
            position = 0
            rowLength += line.length
        }
        if (rowLength > longest) return -1
        val count = minOf(length, line.length - position)
        line.toCharArray(buffer, offset, position, position + count)
        position += count
        return count
    }

    override fun close() = Unit
}
