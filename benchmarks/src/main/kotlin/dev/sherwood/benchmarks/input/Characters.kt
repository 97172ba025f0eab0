package dev.sherwood.benchmarks.input

internal const val NOT_TEXT =
    "this is not text; a key file is UTF-8 or UTF-16, plain or in gzip, xz, zstd, bzip2 or a zip"

private val QUOTES = mapOf('"' to '"', '\'' to '\'', '“' to '”', '‘' to '’')

/** The text without the spaces, byte-order marks and pair of quotes around it. */
internal fun bare(text: String): String {
    val trimmed = text.trim(::isPadding)
    val quoted = trimmed.length >= 2 && QUOTES[trimmed.first()] == trimmed.last()
    return if (quoted) trimmed.substring(1, trimmed.length - 1).trim(::isPadding) else trimmed
}

/** Not `isWhitespace`, which takes in control codes such as the first byte of a gzip. */
internal fun isPadding(char: Char): Boolean = Character.isSpaceChar(char) || char in "\t\u000C\uFEFF"

internal fun isBinary(text: CharSequence): Boolean = text.any { it.isISOControl() && !isPadding(it) }

/** The text for a message: short, and with nothing in it that a terminal would act on. */
internal fun shown(text: String): String = text.asIterable().joinToString("", "\"", "\"", limit = 60) {
    when {
        it == '\t' -> "\\t"
        it.isISOControl() || it.category == CharCategory.FORMAT -> "\\u%04X".format(it.code)
        else -> it.toString()
    }
}
