package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.input.KeyReader.Companion.MAX_HEADINGS

/** One key a line. Any further columns must be empty. */
internal class ListLayout(private val lines: Lines) : Layout {
    private val splitters = Separator.entries.map { Splitter(it, lines) }

    override val headings = mutableListOf<Line>()

    init {
        val first = generateSequence(lines::next).filterNot { Trimmings.isEmpty(it.text) }.find { !passHeading(it) }
        if (first == null) demandLoneHeader() else lines.unread(listOf(first))
    }

    override fun keyIn(line: Line): Key =
        KeySyntax.keyOf(bare(line.text)) ?: KeySyntax.keyOf(valueOf(line)) ?: refuse(line)

    /** The first cell if the others are empty, and otherwise the whole line. */
    private fun valueOf(line: Line): String = splitters.firstNotNullOfOrNull { splitter ->
        splitter.takeUnless { it.separator.isBlank }?.split(line.text)
            ?.takeIf { splitter.parts(line.text, it.size) && it.drop(1).all(String::isEmpty) }?.first()
    } ?: bare(line.text)

    private fun passHeading(line: Line): Boolean {
        val value = valueOf(line)
        if (Trimmings.kindOf(line.text) == null && (KeySyntax.isKey(value) || !KeySyntax.isHeading(value))) return false
        if (headings.size == MAX_HEADINGS) {
            refuseColumns(line)
            val problem = "no line is a key down to ${shown(value)}, and a title ends within $MAX_HEADINGS lines"
            lines.refuse(line, problem + KeySyntax.STRINGS)
        }
        headings += line
        return true
    }

    /** A file without keys is an empty export only if it is a header, under titles at most. */
    private fun demandLoneHeader() {
        val words = headings.filter { Trimmings.hasContent(it.text) }
        val last = words.lastOrNull() ?: return
        val value = valueOf(last)
        val isUnderTitles = value.none { it.isDigit() || it.isWhitespace() } &&
            words.dropLast(1).all { TITLE.containsMatchIn(bare(it.text)) }
        val holdsKey = splitters.any { it.split(last.text).orEmpty().any { cell -> KeySyntax.keyOf(cell) != null } }
        if (!holdsKey && (words.size == 1 || isUnderTitles)) return
        refuseColumns(last)
        lines.refuse(last, "no line is a key: ${shown(value)} ${KeySyntax.fault(value)}")
    }

    private fun refuse(line: Line): Nothing {
        if (isBinary(line.text)) lines.refuse(line, NOT_TEXT)
        refuseColumns(line)
        val value = valueOf(line)
        val couldBeColumns = splitters.any { it.split(value).orEmpty().count(KeySyntax::isKey) > 1 }
        val hint = if (couldBeColumns) "; if these are columns, choose one with --column N" else ""
        lines.refuse(line, "${shown(value)} ${KeySyntax.fault(value)}$hint")
    }

    /** Refuses the line if it is a row of a table, and names the table's columns if a heading has them. */
    private fun refuseColumns(line: Line) {
        val rows = splitters.associateWith { it.split(line.text).orEmpty() }.filter { (splitter, cells) ->
            cells.drop(1).any(String::isNotEmpty) && (!splitter.separator.isBlank || cells.any(KeySyntax::isKey))
        }
        val names = rows.firstNotNullOfOrNull { (splitter, cells) -> header(splitter, line) { it.size == cells.size } }
            ?: rows.keys.firstNotNullOfOrNull { splitter -> header(splitter, line) { it.size > 1 } }
        val problem = "${shown(line.text.trim(::isPadding))} has more than one column; choose one with"
        if (names != null) lines.refuse(line, "$problem --column NAME or --column N: the columns are ${listed(names)}")
        if (rows.isNotEmpty() && !KeySyntax.isNumber(bare(line.text))) lines.refuse(line, "$problem --column N, from 1")
    }

    private fun header(splitter: Splitter, row: Line, fits: (List<String>) -> Boolean): List<String>? =
        headings.filter { it !== row && Trimmings.hasContent(it.text) }.mapNotNull { splitter.split(it.text) }
            .filter { it.none(KeySyntax::isKey) && it.count(String::isNotEmpty) > 1 && fits(it) }
            .let { if (splitter.separator.isBlank) it.lastOrNull() else it.firstOrNull() }

    private companion object {
        /** A phrase, a comment, or Excel's note of the separator. */
        val TITLE = Regex("\\S \\S|^#|^sep=")
    }
}
