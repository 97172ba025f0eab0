package dev.sherwood.benchmarks.input

/** What one value of a key file means. It knows nothing of lines or columns. */
internal object KeySyntax {
    /** A double holds every whole number up to this. Beyond it, one that was written with `.0` may be rounded. */
    private const val EXACT_IN_A_DOUBLE = 1L shl 53

    const val STRINGS = "; if the keys are strings, give --text"

    private val pointZero = Regex("[+-]?[0-9]+\\.0")
    private val integer = Regex("[+-]?[0-9]+|0[xX][0-9a-fA-F]+")
    private val scientific = Regex("[+-]?[0-9]*[.,]?[0-9]+[eE][+-]?[0-9]+")
    private val separated = Regex("[+-]?[0-9]*([.,'_\\h][0-9]+)+")
    private val bareHex = Regex("[0-9a-fA-F]{8,}|(?=.*[0-9])[0-9a-fA-F]{4,}")
    private val lostValue = Regex("(?i)[+-]?(nan|inf|infinity)|null|none|n/?a|#(n/a|[a-z/0]+[!?])")
    private val numberFirst = Regex("^[^\\p{L}\\p{N}#/]*\\p{N}")
    private val numberThenWords = Regex("^[0-9][0-9./:-]*[ -]\\p{L}{2,}( |$)")
    private val word = Regex("\\p{L}{2}")

    /** The key that a [bare] value spells, if any. An unsigned or hex key is the `long` with the same 64 bits. */
    fun parse(text: String): Long? = when {
        // The JDK's parsers take the digits of every script, and a sign after the 0x.
        text.any { it.code > 127 } -> null

        text.startsWith("0x", ignoreCase = true) -> text.drop(2).takeIf { '+' !in it }?.toULongOrNull(16)?.toLong()

        text.endsWith(".0") -> text.dropLast(2).toLongOrNull()?.takeIf { it in -EXACT_IN_A_DOUBLE..EXACT_IN_A_DOUBLE }

        else -> text.toLongOrNull() ?: text.toULongOrNull()?.toLong()
    }

    /** Whether it is a 64-bit key. */
    fun isKey(text: String): Boolean = parse(text) != null

    /** The key of either kind that a [bare] value spells, if any. */
    fun keyOf(text: String): Key? =
        Key(parse(text), UuidSyntax.parse(text)).takeIf { it.long != null || it.uuid != null }

    /** Whether a value reads as one number, even though it has a comma or a space in it. */
    fun isNumber(text: String): Boolean = scientific.matches(text) || separated.matches(text)

    /** Whether a value that is not a key reads as a title or header. A damaged key must not: it would be lost. */
    fun isHeading(text: String): Boolean = when {
        isBinary(text) || bareHex.matches(text) || lostValue.matches(text) || UuidSyntax.resembles(text) -> false
        numberFirst.containsMatchIn(text) -> numberThenWords.containsMatchIn(text)
        else -> word.containsMatchIn(text) || text.count(Char::isDigit) <= 2
    }

    /** Why a value is not a key, as the rest of a sentence that begins with the value. */
    fun fault(text: String): String = when {
        integer.matches(text) -> "overflows 64 bits$STRINGS"

        scientific.matches(text) -> "is in scientific notation, so it may be rounded; export the keys as text"

        pointZero.matches(text) -> "has a decimal point and is past 2^53, so it may be rounded; export the keys as text"

        separated.matches(text) -> "has a decimal point or a separator; write a whole number, in digits alone"

        text.length > 16 && !text.all(Char::isLetterOrDigit) && UuidSyntax.resembles(text) ->
            "is not a UUID of 32 hex digits, in groups of 8, 4, 4, 4 and 12"

        bareHex.matches(text) -> "is not decimal; a hex key needs 0x before it$STRINGS"

        else -> "is not a 64-bit key in decimal or 0x hex$STRINGS"
    }
}
