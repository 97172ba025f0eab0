package dev.sherwood.benchmarks.input

/** Rows of cells, with the keys in one column. */
internal class TableLayout(private val lines: Lines, column: Column) : Layout {
    private val head = TableHead.read(lines, column)
    private val following = { lines.next()?.text }
    private val label = "column ${head.names?.getOrNull(head.index)?.let(::shown) ?: (head.index + 1)}"

    override val headings = head.headings

    override fun keyIn(line: Line): Key {
        val value = valueIn(line)
        return KeySyntax.keyOf(value) ?: when {
            isBinary(value) -> lines.refuse(line, NOT_TEXT)
            else -> lines.refuse(line, "${shown(value)} in $label ${KeySyntax.fault(value)}${columns()}")
        }
    }

    /** The cell in the keys' column of the row that begins with [line]. */
    fun valueIn(line: Line): String {
        val cells = head.splitter.split(line.text, following)
            ?: refuse(line, "has a quote that is out of place, or not closed within ${lines.longest} characters")
        if (head.index >= cells.size) refuse(line, "has no $label, only ${cells.size}${columns()}")
        if (isShifted(cells)) {
            refuse(line, "has ${cells.size} columns where the header has ${head.names?.size}; quote each value")
        }
        return cells[head.index].ifEmpty { refuse(line, "has nothing in $label") }
    }

    /** A separator inside a value, or an empty value between spaces, would put another column in the keys' place. */
    private fun isShifted(cells: List<String>): Boolean {
        val width = head.names?.size ?: return false
        return when {
            !head.splitter.separator.isBlank -> (width until cells.size).any { cells[it].isNotEmpty() }
            head.index == 0 && width > 1 && !lines.isText -> cells.size < width
            else -> cells.size != width
        }
    }

    private fun columns() = head.names?.takeIf { it.size > 1 }?.let { "; the columns are ${listed(it)}" }.orEmpty()

    private fun refuse(line: Line, problem: String): Nothing =
        lines.refuse(line, if (isBinary(line.text)) NOT_TEXT else "${shown(line.text.trim(::isPadding))} $problem")
}
