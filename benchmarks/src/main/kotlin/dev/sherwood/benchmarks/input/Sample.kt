package dev.sherwood.benchmarks.input

/** A row of a sample: its cells, and the line that it begins with. */
internal class SampleRow(val line: Line, val cells: List<String>)

/** The first [lines] of a table as one separator would part them, to judge whether it is the table's. */
internal class Sample(val splitter: Splitter, lines: List<Line>) {
    /** Titles and the header are among them. Empty lines and trimmings are not. */
    val rows: List<SampleRow> = buildList {
        var next = 0
        while (next < lines.size) {
            val line = lines[next++]
            if (!Trimmings.hasContent(line.text)) continue
            var end = next
            val cells = splitter.split(line.text) { lines.getOrNull(end++)?.text }
            if (cells != null) next = end
            add(SampleRow(line, cells ?: listOf(bare(line.text))))
        }
    }

    private val commonest = rows.filter { splitter.parts(it.line.text, it.cells.size) }
        .groupingBy { it.cells.size }.eachCount().maxByOrNull { it.value }

    /** How many rows the separator parts into one and the same number of cells. */
    val agreement: Int = commonest?.value ?: 0

    /** That number of cells, unless more rows are not parted at all. */
    val width: Int = commonest?.key?.takeIf { agreement >= rows.count { row -> row.cells.size == 1 } } ?: 1
}
