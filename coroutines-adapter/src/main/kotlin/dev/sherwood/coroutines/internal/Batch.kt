package dev.sherwood.coroutines.internal

/** A batch of strings is full at so many characters. They take 2 MB at most, and about a millisecond to add. */
private const val MOST_CHARS = 1 shl 20

/** Keys that wait for a worker, at the start of an array of type [A]. */
internal abstract class Batch<A>(var keys: A) {
    var size = 0

    abstract fun lengthOf(array: A): Int

    protected abstract fun resized(length: Int): A

    /** Takes so many keys, for which it has [reserve]d room. */
    abstract fun append(source: A, from: Int, count: Int)

    /** How many more keys it may take, if it may hold no more than a [limit]. */
    open fun room(limit: Int) = limit - size

    open fun clear() {
        size = 0
    }

    /** Makes room for so many more keys, in an array no longer than the [limit]. */
    fun reserve(more: Int, limit: Int) {
        if (size + more > lengthOf(keys)) keys = resized(minOf(2L * (size + more), limit.toLong()).toInt())
    }
}

internal class LongBatch : Batch<LongArray>(LongArray(0)) {
    override fun lengthOf(array: LongArray) = array.size

    override fun resized(length: Int) = keys.copyOf(length)

    override fun append(source: LongArray, from: Int, count: Int) {
        if (count == 1) keys[size] = source[from] else source.copyInto(keys, size, from, from + count)
        size += count
    }
}

internal class StringBatch : Batch<Array<String?>>(emptyArray()) {
    private var chars = 0

    override fun lengthOf(array: Array<String?>) = array.size

    override fun resized(length: Int) = keys.copyOf(length)

    override fun append(source: Array<String?>, from: Int, count: Int) {
        for (at in from until from + count) keys[size++] = source[at].also { chars += it.orEmpty().length }
    }

    override fun room(limit: Int) = if (chars < MOST_CHARS) limit - size else 0

    override fun clear() {
        keys.fill(null, 0, size)
        size = 0
        chars = 0
    }
}
