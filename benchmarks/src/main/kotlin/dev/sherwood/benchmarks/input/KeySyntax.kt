package dev.sherwood.benchmarks.input

/** What one line of a key file means. */
internal object KeySyntax {
    private val quotes = mapOf('"' to '"', '\'' to '\'', '“' to '”', '‘' to '’')
    private val integer = Regex("[+-]?[0-9]+|0[xX][0-9a-fA-F]+")
    private val scientific = Regex("[+-]?[0-9]*[.,]?[0-9]+[eE][+-]?[0-9]+")
    private val separated = Regex("[+-]?[0-9]*([.,'_\\h][0-9]+)+")
    private val bareHex = Regex("[0-9a-fA-F]{8,}|(?=.*[0-9])[0-9a-fA-F]{4,}")
    private val lostValue = Regex("(?i)[+-]?(nan|inf|infinity)|null|none|n/?a|#(n/a|[a-z/0]+[!?])")
    private val numberFirst = Regex("^[^\\p{L}\\p{N}#/]*\\p{N}")
    private val numberThenWords = Regex("^[0-9][0-9./:-]*[ -]\\p{L}{2,}( |$)")
    private val word = Regex("\\p{L}{2}")

    /** The line without the spaces, byte-order marks and pair of quotes around it. */
    fun bare(line: CharSequence): String {
        val text = line.trim(::isPadding)
        val quoted = text.length >= 2 && quotes[text.first()] == text.last()
        return (if (quoted) text.substring(1, text.length - 1).trim(::isPadding) else text).toString()
    }

    /** The key that a bare line spells, if any. An unsigned or hex key is the `long` with the same 64 bits. */
    fun parse(text: String): Long? = when {
        // The JDK's parsers take the digits of every script, and a sign after the 0x.
        text.any { it.code > 127 } -> null

        text.startsWith("0x", ignoreCase = true) -> text.drop(2).takeIf { '+' !in it }?.toULongOrNull(16)?.toLong()

        else -> text.toLongOrNull() ?: text.toULongOrNull()?.toLong()
    }

    /** Whether a line that is not a key reads as a title or header. A damaged key must not: it would be lost. */
    fun isHeading(text: String): Boolean = when {
        isBinary(text) || bareHex.matches(text) || lostValue.matches(text) -> false
        numberFirst.containsMatchIn(text) -> numberThenWords.containsMatchIn(text)
        else -> word.containsMatchIn(text) || text.count(Char::isDigit) <= 2
    }

    /** Why a line is not a key, as the rest of a sentence that begins with the line. */
    fun fault(text: String): String = when {
        isBinary(text) -> "is not text; a key file is UTF-8 or UTF-16, plain or gzipped"
        integer.matches(text) -> "overflows 64 bits"
        scientific.matches(text) -> "is in scientific notation, so it may be rounded; export the keys as text"
        separated.matches(text) -> "has a decimal point or a separator; write one whole number a line, in digits alone"
        bareHex.matches(text) -> "is not decimal; a hex key needs 0x before it"
        text.any { it in ",;\t|" } -> "has more than one column; write one key a line"
        else -> "is not a 64-bit key in decimal or 0x hex"
    }

    // Not isWhitespace, which takes in control codes such as the first byte of a gzip.
    private fun isPadding(char: Char) = Character.isSpaceChar(char) || char in "\t\u000C\uFEFF"

    private fun isBinary(text: String) = text.any { it.isISOControl() && it != '\t' }
}
