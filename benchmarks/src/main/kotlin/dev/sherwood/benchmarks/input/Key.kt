package dev.sherwood.benchmarks.input

import java.util.UUID

/** What a value spells: a 64-bit key, a UUID, or, if it is 32 decimal digits that start with zeros, either. */
internal class Key(val long: Long?, val uuid: UUID?)

/**
 * How a UUID is written: 32 hex digits in either case, with or without its four hyphens, and with or without braces.
 */
internal object UuidSyntax {
    private const val DIGITS = 32
    private val whole = Regex("\\p{XDigit}{32}|\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")
    private val nearly = Regex("(urn:uuid:|[{(])?(\\p{XDigit}{6,}(-\\w{1,5}){2,3}(-\\w*)?|\\p{XDigit}{16,})[})]?")

    fun parse(text: String): UUID? {
        if (text.length < DIGITS) return null
        val digits = text.removeSurrounding("{", "}").takeIf(whole::matches)?.replace("-", "") ?: return null
        return UUID(digits.take(DIGITS / 2).toULong(16).toLong(), digits.drop(DIGITS / 2).toULong(16).toLong())
    }

    /** Whether a value is a UUID, or one that has been damaged. */
    fun resembles(text: String): Boolean = nearly.matches(text)

    /** The UUID that was written as the 32 decimal digits of this key. */
    fun spelledLike(key: Long): UUID = checkNotNull(parse(key.toULong().toString().padStart(DIGITS, '0')))
}
