package dev.sherwood.robinhood.suite

/** Fills a small heap, and gives it back a little at a time. */
class Ballast {
    private var bulk: Array<Any?>? = null
    private var pieces = arrayOfNulls<ByteArray>(0)
    private var freed = 0

    /** Leaves no room for any object. */
    fun fill() {
        // Each piece is a fifth larger than the one before: from an empty array to 200 KB.
        pieces = Array(PIECES) { ByteArray(Math.pow(1.2, it + 10.0).toInt() - 6) }
        freed = 0
        var size = 1 shl 18
        while (size > 0) {
            if (!fits { bulk = arrayOfNulls<Any>(size).also { it[0] = bulk } }) size /= 8
        }
    }

    /** Returns false if there is no piece left. */
    fun freePiece(): Boolean = (freed < PIECES).also { if (it) pieces[freed++] = null }

    fun freeAll() {
        bulk = null
    }

    companion object {
        private const val PIECES = 58

        val flags = listOf("-Xmx16m", "-XX:+UseSerialGC")
    }
}

/** Whether the action ended without running out of memory. */
inline fun fits(action: () -> Unit) = try {
    action()
    true
} catch (_: OutOfMemoryError) {
    false
}
