package dev.sherwood.benchmarks.input

/** Where in its lines a file has its keys. Making one reads past the lines above the first row of data. */
internal interface Layout {
    /** The lines that were passed, but for the empty ones. */
    val headings: List<Line>

    /** The key in the row that begins with [line]. A row without one is refused. */
    fun keyIn(line: Line): Key
}
