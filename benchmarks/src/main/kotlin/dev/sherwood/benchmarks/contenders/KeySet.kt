package dev.sherwood.benchmarks.contenders

import dev.sherwood.robinhood.ConcurrentLongSet
import it.unimi.dsi.fastutil.longs.LongOpenHashSet
import org.apache.bookkeeper.util.collections.ConcurrentLongHashSet
import org.jctools.maps.NonBlockingHashMapLong

/** What a workload asks of a set. A fork runs one implementation, so the JIT inlines these calls. */
internal interface KeySet {
    /** The contender's own object, to be weighed without this adapter. */
    val subject: Any

    fun add(key: Long): Boolean

    fun remove(key: Long): Boolean

    fun contains(key: Long): Boolean

    fun size(): Long

    /** The slots or nodes that a lookup compares to find a key, if they can be counted. */
    fun meanProbeLength(): Double? = null

    fun addAll(keys: LongArray, from: Int, to: Int): Int {
        var added = 0
        for (i in from until to) added += add(keys[i]).toBit()
        return added
    }

    fun countPresent(keys: LongArray): Int {
        var present = 0
        for (key in keys) present += contains(key).toBit()
        return present
    }
}

/** C2 compiles a choice between 1 and 0 to arithmetic, so counting results adds no branch to mispredict. */
internal fun Boolean.toBit(): Int = if (this) 1 else 0

internal class SherwoodKeySet(override val subject: ConcurrentLongSet) : KeySet {
    override fun add(key: Long) = subject.add(key)

    override fun remove(key: Long) = subject.remove(key)

    override fun contains(key: Long) = subject.contains(key)

    override fun size() = subject.size()

    override fun addAll(keys: LongArray, from: Int, to: Int) = subject.addAll(keys, from, to)

    override fun countPresent(keys: LongArray) = subject.countPresent(keys)

    override fun meanProbeLength() = subject.meanProbeLength()
}

internal class BoxedKeySet(override val subject: MutableSet<Long>) : KeySet {
    override fun add(key: Long) = subject.add(key)

    override fun remove(key: Long) = subject.remove(key)

    override fun contains(key: Long) = subject.contains(key)

    override fun size() = subject.size.toLong()
}

/** Every key maps to one shared value, so the map allocates nothing for an entry. */
internal class JcToolsKeySet(override val subject: NonBlockingHashMapLong<Unit>) : KeySet {
    override fun add(key: Long) = subject.putIfAbsent(key, Unit) == null

    override fun remove(key: Long) = subject.remove(key) != null

    override fun contains(key: Long) = subject.containsKey(key)

    override fun size() = subject.size.toLong()
}

internal class BookKeeperKeySet(override val subject: ConcurrentLongHashSet) : KeySet {
    override fun add(key: Long) = subject.add(key)

    override fun remove(key: Long) = subject.remove(key)

    override fun contains(key: Long) = subject.contains(key)

    override fun size() = subject.size()
}

internal class FastutilKeySet(override val subject: LongOpenHashSet) : KeySet {
    override fun add(key: Long) = subject.add(key)

    override fun remove(key: Long) = subject.remove(key)

    override fun contains(key: Long) = subject.contains(key)

    override fun size() = subject.size.toLong()
}
