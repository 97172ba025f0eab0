package dev.sherwood.benchmarks.contenders

import dev.sherwood.robinhood.RobinHoodLongLongMap
import dev.sherwood.robinhood.RobinHoodLongMap
import org.apache.bookkeeper.util.collections.ConcurrentLongLongHashMap
import org.jctools.maps.NonBlockingHashMapLong
import java.util.concurrent.ThreadLocalRandom

/** Each put brings another value, since some maps skip a write that would change nothing. None is negative. */
private fun freshLong() = ThreadLocalRandom.current().nextLong() ushr 1

private val sharedObjects = Array(1024) { Any() }

private fun freshObject() = sharedObjects[freshLong().toInt() and sharedObjects.size - 1]

/** The values of a map that can hold only objects. If they stand for longs, a lookup has to unbox one. */
internal class Values(val areLongs: Boolean) {
    fun fresh(): Any = if (areLongs) freshLong() else freshObject()

    fun isFound(value: Any?) = if (areLongs) (value as Long? ?: -1) >= 0 else value != null
}

/** The strings that a workload puts, and those that it looks up and removes: the same objects, or equal copies. */
internal class Names(val stored: Array<String>, val asked: Array<String>)

internal class OurLongs(override val subject: RobinHoodLongLongMap) : KeySet {
    override fun add(key: Long) = subject.put(key, freshLong())

    override fun remove(key: Long) = subject.remove(key)

    override fun contains(key: Long) = subject.getOrDefault(key, -1) >= 0

    override fun size() = subject.size()
}

internal class BookKeeperLongs(override val subject: ConcurrentLongLongHashMap) : KeySet {
    override fun add(key: Long) = subject.put(key, freshLong()) < 0

    override fun remove(key: Long) = subject.remove(key) >= 0

    override fun contains(key: Long) = subject.get(key) >= 0

    override fun size() = subject.size()
}

internal class OurObjects(override val subject: RobinHoodLongMap<Any>) : KeySet {
    override fun add(key: Long) = subject.put(key, freshObject()) == null

    override fun remove(key: Long) = subject.remove(key) != null

    override fun contains(key: Long) = subject.get(key) != null

    override fun size() = subject.size()

    override fun countPresent(keys: LongArray) = subject.getAll(keys, arrayOfNulls(keys.size))

    override fun addAll(keys: LongArray, from: Int, to: Int) = subject.putAll(
        keys,
        from,
        to,
        Array(to) {
            freshObject()
        },
    )
}

/** The job of `getAll`, as a loop. */
private inline fun getEach(keys: LongArray, get: (Long) -> Any?): Int {
    val values = arrayOfNulls<Any>(keys.size)
    var present = 0
    for (index in keys.indices) {
        val value = get(keys[index])
        values[index] = value
        present += (value != null).toBit()
    }
    return present
}

internal class BoxedKeys(override val subject: MutableMap<Long, Any>, private val values: Values) : KeySet {
    override fun add(key: Long) = subject.put(key, values.fresh()) == null

    override fun remove(key: Long) = subject.remove(key) != null

    override fun contains(key: Long) = values.isFound(subject[key])

    override fun countPresent(keys: LongArray) = getEach(keys) { subject[it] }

    override fun size() = subject.size.toLong()
}

internal class JcToolsKeys(override val subject: NonBlockingHashMapLong<Any>, private val values: Values) : KeySet {
    override fun add(key: Long) = subject.put(key, values.fresh()) == null

    override fun remove(key: Long) = subject.remove(key) != null

    override fun contains(key: Long) = values.isFound(subject.get(key))

    override fun countPresent(keys: LongArray) = getEach(keys) { subject.get(it) }

    override fun size() = subject.size.toLong()
}

/** Its keys are indexes of [names]. */
internal class StringKeys(override val subject: MutableMap<String, Any>, private val names: Names) : KeySet {
    override fun add(key: Long) = subject.put(names.stored[key.toInt()], freshObject()) == null

    override fun remove(key: Long) = subject.remove(names.asked[key.toInt()]) != null

    override fun contains(key: Long) = subject[names.asked[key.toInt()]] != null

    override fun size() = subject.size.toLong()
}
