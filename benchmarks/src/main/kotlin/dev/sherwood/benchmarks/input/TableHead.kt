package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.input.KeyReader.Companion.MAX_HEADINGS

/**
 * What the first lines of a table say of the rest.
 *
 * @property index the place of the keys in a row, from 0
 * @property names the cells of the header, if there is one
 */
internal class TableHead(val splitter: Splitter, val index: Int, val names: List<String>?, val headings: List<Line>) {
    companion object {
        /** Enough that rows of data outnumber the titles. */
        private const val SAMPLED_LINES = 4 * MAX_HEADINGS

        /** Leaves [lines] at the first row of data. */
        fun read(lines: Lines, column: Column): TableHead {
            // There may be any number of empty lines. Only in a string's quoted cell does one say anything.
            var counted = 0
            val top = generateSequence { if (counted < SAMPLED_LINES) lines.next() else null }
                .filter { if (Trimmings.isEmpty(it.text)) lines.isText else true.also { counted++ } }.toList()
            val samples = Separator.entries.map { Sample(Splitter(it, lines), top) }
            val reading = when {
                column is Column.Named -> byName(samples, column.name, lines)
                lines.isText -> best(samples.map { Reading(it, column.index, 0, null) }, isText = true)
                else -> best(samples.map { byNumber(it, column.index) }, isText = false)
            }
            val firstRow = reading.data.firstOrNull()?.line
            val above = top.takeWhile { it !== firstRow }
            val headings = above.filterNot { Trimmings.isEmpty(it.text) }
            lines.unread(top.drop(above.size))
            return TableHead(reading.sample.splitter, reading.index, reading.names, headings)
        }
    }
}

private val Column.index get() = (this as Column.Numbered).number - 1

/** One way to read a sample, in which so many rows come [above] the data. */
private class Reading(val sample: Sample, val index: Int, val above: Int, val names: List<String>?) {
    val data = sample.rows.drop(above)
    val keys = data.count { it.hasKeyAt(index) }
}

private fun SampleRow.hasKeyAt(index: Int) = index < cells.size && KeySyntax.keyOf(cells[index]) != null

/**
 * The separator is the one that parts the most rows alike, and not the one that yields the most keys: that would cut
 * `1,5;x` at its decimal comma. Spaces are in so many values that they must win on both counts, where
 * there are two: any cell is a string.
 */
private fun best(readings: List<Reading>, isText: Boolean): Reading {
    val (blank, marked) = readings.partition { it.sample.splitter.separator.isBlank }
    val byBlanks = blank.maxByOrNull { it.sample.agreement }
    val byMarks = marked.maxByOrNull { it.sample.agreement } ?: return checkNotNull(byBlanks)
    return byBlanks?.takeIf {
        it.sample.agreement > byMarks.sample.agreement &&
            (isText || it.keys > byMarks.keys || byMarks.sample.agreement == 0)
    } ?: byMarks
}

private fun byName(samples: List<Sample>, name: String, lines: Lines): Reading {
    val isText = lines.isText
    if (samples.first().rows.isEmpty()) return Reading(samples.first(), 0, 0, null)
    // A title may have the name in it too, so the header is the last row to have it above the most keys. A
    // string may be the name itself, so among strings it is the first.
    val readings = samples.mapNotNull { sample ->
        sample.rows.take(MAX_HEADINGS).withIndex().reversed().mapNotNull { (at, row) ->
            placesOf(name, row.cells).firstOrNull()?.let { Reading(sample, it, at + 1, row.cells) }
        }.filter { sample.rows.take(it.above - 1).all(::isTitle) }.maxByOrNull { if (isText) -it.above else it.keys }
    }
    if (readings.isEmpty()) refuseName(samples, name, lines)
    // A separator that is not in the header is part of the strings.
    val parted = readings.filter {
        it.sample.splitter.parts(it.sample.rows[it.above - 1].line.text, it.names.orEmpty().size)
    }
    val reading = best(if (isText) parted.ifEmpty { readings.take(1) } else readings, isText)
    val places = placesOf(name, reading.names.orEmpty())
    if (places.size > 1) {
        val numbers = places.joinToString(" or ") { "--column ${it + 1}" }
        lines.refuse(reading.sample.rows[reading.above - 1].line, "several columns are ${shown(name)}; give $numbers")
    }
    return reading
}

/** The cells that spell the name exactly, or failing those, in any letter case. */
private fun placesOf(name: String, cells: List<String>) = cells.indices.filter { cells[it] == name }
    .ifEmpty { cells.indices.filter { cells[it].equals(name, ignoreCase = true) } }

private fun refuseName(samples: List<Sample>, name: String, lines: Lines): Nothing {
    val sample = samples.maxBy { it.agreement }
    val first = sample.rows.first().line
    if (isBinary(first.text)) lines.refuse(first, NOT_TEXT)
    val header = sample.rows.takeWhile { it.cells.none(KeySyntax::isKey) }
        .filter { it.cells.size == sample.width }.maxByOrNull { it.cells.count(String::isNotEmpty) }
        ?: lines.refuse(first, "no header names a column ${shown(name)}; give --column N, from 1")
    lines.refuse(header.line, "no column is named ${shown(name)}; the columns are ${listed(header.cells)}")
}

/** Without a name to look for, the header is the last row above the first key that has words in the keys' column. */
private fun byNumber(sample: Sample, index: Int): Reading {
    fun SampleRow.isFull() = cells.size == sample.width

    // A title may name a UUID, so one is taken for data only in the keys' column.
    val top = sample.rows.take(MAX_HEADINGS).takeWhile { !it.isFull() || !it.hasKeyAt(index) }
        .takeWhile { if (it.isFull()) it.cells.none(KeySyntax::isKey) else isTitle(it) }
    val header = when {
        // With no key in sight, rows of words are data that must be refused, and not a stack of headers.
        sample.rows.none { it.hasKeyAt(index) } -> top.indexOfFirst { it.isFull() && it.cells.all(String::isNotEmpty) }

        else -> top.indexOfLast { it.isHeaderAt(index) }
    }
    val above = if (header >= 0) header + 1 else top.takeWhile { isTitle(it) && !it.hasKeyAt(index) }.size
    val headerIsSound = header < 0 || top.take(above).all { isTitle(it) || it.isHeaderAt(index) }
    if (!headerIsSound) return Reading(sample, index, top.takeWhile { isTitle(it) }.size, null)
    return Reading(sample, index, above, top.getOrNull(header)?.takeIf { it.isFull() }?.cells)
}

private fun SampleRow.isHeaderAt(index: Int) =
    cells.none(KeySyntax::isKey) && index < cells.size && cells[index].isNotEmpty() && KeySyntax.isHeading(cells[index])

private fun isTitle(row: SampleRow) = bare(row.line.text).let { !KeySyntax.isKey(it) && KeySyntax.isHeading(it) }
