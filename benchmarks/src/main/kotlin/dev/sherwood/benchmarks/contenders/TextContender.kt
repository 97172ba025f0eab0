package dev.sherwood.benchmarks.contenders

import dev.sherwood.robinhood.RobinHoodStringLongMap
import dev.sherwood.robinhood.RobinHoodStringSet
import org.apache.lucene.util.BytesRef
import org.apache.lucene.util.BytesRefHash
import java.util.Collections
import java.util.UUID
import java.util.concurrent.ConcurrentHashMap
import java.util.function.LongFunction
import org.eclipse.collections.impl.map.mutable.ConcurrentHashMap as EclipseMap

/** The id of 36 characters that stands for a `long` key. Each call makes it afresh, as parsing a request would. */
internal fun idOf(key: Long) = UUID(key, key * key).toString()

/** Strings as bytes, and the offsets at which each starts and the last ends. */
internal class TextColumn(val bytes: ByteArray, val offsets: IntArray) {
    val size get() = offsets.size - 1

    operator fun get(index: Int) = String(bytes, offsets[index], offsets[index + 1] - offsets[index])

    companion object {
        private const val ID_BYTES = 36

        fun ofIds(count: Int, key: (Int) -> Long): TextColumn {
            val bytes = ByteArray(Math.multiplyExact(count, ID_BYTES))
            repeat(count) { idOf(key(it)).toByteArray().copyInto(bytes, it * ID_BYTES) }
            return TextColumn(bytes, IntArray(count + 1) { it * ID_BYTES })
        }
    }
}

/** A collection of strings. In a map, an add counts its key, and returns whether that was absent. */
internal interface TextSet {
    val subject: Any

    fun add(key: String): Boolean

    fun remove(key: String): Boolean

    fun contains(key: String): Boolean

    fun size(): Long

    fun addAll(column: TextColumn, from: Int, to: Int): Int = (from until to).count { add(column[it]) }
}

/** Strings that stand for `long` keys. */
internal class SpeltKeys(private val set: TextSet, private val spell: LongFunction<String>) : KeySet {
    override val subject get() = set.subject

    override fun add(key: Long) = set.add(spell.apply(key))

    override fun remove(key: Long) = set.remove(spell.apply(key))

    override fun contains(key: Long) = set.contains(spell.apply(key))

    override fun size() = set.size()
}

/** The collections of strings. */
public enum class TextContender(override val label: String, override val role: Role) : Entrant {
    ROBINHOOD("Sherwood", Role.OURS),
    JDK("ConcurrentHashMap", Role.JDK),
    ECLIPSE("Eclipse's ConcurrentHashMap", Role.PEER),

    /** It is for one thread, and cannot remove. */
    LUCENE("Lucene's BytesRefHash", Role.PEER),
    ;

    /** A set with room for so many keys. */
    internal fun set(held: Int): TextSet = when (this) {
        ROBINHOOD -> OurTexts(RobinHoodStringSet(held.toLong()))
        JDK -> BoxedTexts(ConcurrentHashMap.newKeySet(held))
        ECLIPSE -> BoxedTexts(Collections.newSetFromMap(EclipseMap(held)))
        LUCENE -> LuceneTexts(BytesRefHash())
    }

    internal fun counts(): TextSet = when (this) {
        ROBINHOOD -> OurCounts(RobinHoodStringLongMap())
        JDK -> BoxedCounts(ConcurrentHashMap())
        else -> error("$label does not count")
    }
}

private class OurTexts(override val subject: RobinHoodStringSet) : TextSet {
    override fun add(key: String) = subject.add(key)

    override fun remove(key: String) = subject.remove(key)

    override fun contains(key: String) = subject.contains(key)

    override fun size() = subject.size()

    override fun addAll(column: TextColumn, from: Int, to: Int) = subject.addAll(column.bytes, column.offsets, from, to)
}

private class BoxedTexts(override val subject: MutableSet<String>) : TextSet {
    override fun add(key: String) = subject.add(key)

    override fun remove(key: String) = subject.remove(key)

    override fun contains(key: String) = subject.contains(key)

    override fun size() = subject.size.toLong()
}

private class OurCounts(override val subject: RobinHoodStringLongMap) : TextSet {
    override fun add(key: String) = subject.addAndGet(key, 1) == 1L

    override fun remove(key: String) = subject.remove(key)

    override fun contains(key: String) = subject.containsKey(key)

    override fun size() = subject.size()
}

private class BoxedCounts(override val subject: ConcurrentHashMap<String, Long>) : TextSet {
    override fun add(key: String) = subject.merge(key, 1, Long::plus) == 1L

    override fun remove(key: String) = subject.remove(key) != null

    override fun contains(key: String) = subject.containsKey(key)

    override fun size() = subject.mappingCount()
}

private class LuceneTexts(override val subject: BytesRefHash) : TextSet {
    override fun add(key: String) = subject.add(BytesRef(key)) >= 0

    override fun remove(key: String) = error("a BytesRefHash cannot remove")

    override fun contains(key: String) = subject.find(BytesRef(key)) >= 0

    override fun size() = subject.size().toLong()

    override fun addAll(column: TextColumn, from: Int, to: Int): Int {
        val key = BytesRef(column.bytes)
        return (from until to).count {
            key.offset = column.offsets[it]
            key.length = column.offsets[it + 1] - key.offset
            subject.add(key) >= 0
        }
    }
}
