package dev.sherwood.benchmarks.input

/** The column that holds the keys. */
internal sealed interface Column {
    /** By its name in the header, in any letter case. */
    data class Named(val name: String) : Column

    /** By its place, from 1. */
    data class Numbered(val number: Int) : Column

    companion object {
        /** What the user means by [text], or null if it can be neither a name nor a place. */
        fun of(text: String): Column? = when {
            text.isBlank() -> null
            text.trim().toBigIntegerOrNull() == null -> Named(text.trim())
            else -> text.trim().toIntOrNull()?.takeIf { it >= 1 }?.let(::Numbered)
        }
    }
}

/** The names in a header, for a message. */
internal fun listed(names: List<String>): String = names.joinToString(limit = 30, transform = ::shown)
