package dev.sherwood.benchmarks.input

/** The lines that programs put in and around a table, and that hold no data. */
internal object Trimmings {
    private const val SEPARATORS = ",;|"
    private const val STROKES = "-=─━═"
    private val boxDrawing = '\u2500'..'\u257F'
    private val fence = Regex("(`{3,}|~{3,}) ?[\\w-]*")
    private val rowCount = Regex(
        "\\(\\d+ row(s|\\(s\\))?( affected)?\\)|\\d+ rows? (in set|selected|affected|returned)\\.?( \\(.*\\))?",
    )

    /** Whether a line is blank, or a row of separators alone. */
    fun isEmpty(text: String): Boolean =
        text.none(Char::isLetterOrDigit) && bare(text).let { it.isEmpty() || hasOnlySeparators(text) }

    /** What a line is, if it is a rule, a Markdown fence or a count of rows. Every line is asked, so this is quick. */
    fun kindOf(text: String): String? {
        val trimmed = text.trim(::isPadding)
        return when {
            trimmed.all(::isInRule) && trimmed.count { it in STROKES } >= 2 -> "rule"
            (trimmed.startsWith('`') || trimmed.startsWith('~')) && fence.matches(trimmed) -> "Markdown fence"
            " row" in trimmed && rowCount.matches(trimmed) -> "count of rows"
            else -> null
        }
    }

    /** Whether a line is a title, a header or data. */
    fun hasContent(text: String): Boolean = !isEmpty(text) && kindOf(text) == null

    private fun hasOnlySeparators(text: String) = text.replace("\"\"", "").all { it in SEPARATORS || isPadding(it) }

    private fun isInRule(char: Char) =
        char in STROKES || char in "+:$SEPARATORS" || char in boxDrawing || isPadding(char)
}
