package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.RobinHoodLongLongMap
import dev.sherwood.robinhood.RobinHoodLongMap
import java.util.OptionalLong
import java.util.Spliterator
import java.util.concurrent.ConcurrentMap
import java.util.function.LongConsumer
import java.util.stream.LongStream
import java.util.stream.StreamSupport

/** The three maps behind one face, so that one suite serves them all. */
interface AnyMap {
    val subject: Any

    fun get(key: Long): Long?

    fun put(key: Long, value: Long): Long?

    fun putIfAbsent(key: Long, value: Long): Boolean

    fun replace(key: Long, value: Long): Boolean

    fun compareAndSet(key: Long, expected: Long, updated: Long): Boolean

    fun remove(key: Long): Long?

    fun remove(key: Long, expected: Long): Boolean

    fun merge(key: Long, value: Long, function: (Long, Long) -> Long): Long?

    fun size(): Long

    fun isEmpty(): Boolean

    fun keys(): LongStream

    fun entries(): Iterator<Pair<Long, Long>>

    fun forEach(action: (Long, Long) -> Unit)

    fun removeIf(filter: (Long, Long) -> Boolean): Boolean

    fun clear()
}

fun OptionalLong.orNull() = if (isPresent) asLong else null

class LongLongFace(override val subject: RobinHoodLongLongMap) : AnyMap {
    override fun get(key: Long) = subject.find(key).orNull()

    override fun put(key: Long, value: Long) = subject.getAndPut(key, value).orNull()

    override fun putIfAbsent(key: Long, value: Long) = subject.putIfAbsent(key, value)

    override fun replace(key: Long, value: Long) = subject.replace(key, value)

    override fun compareAndSet(key: Long, expected: Long, updated: Long) = subject.compareAndSet(key, expected, updated)

    override fun remove(key: Long) = subject.getAndRemove(key).orNull()

    override fun remove(key: Long, expected: Long) = subject.remove(key, expected)

    override fun merge(key: Long, value: Long, function: (Long, Long) -> Long) = subject.merge(key, value, function)

    override fun size() = subject.size()

    override fun isEmpty() = subject.isEmpty

    override fun keys(): LongStream = subject.keys()

    override fun entries() = object : AbstractIterator<Pair<Long, Long>>() {
        private val cursor = subject.entryCursor()

        override fun computeNext() = if (cursor.advance()) setNext(cursor.key() to cursor.value()) else done()
    }

    override fun forEach(action: (Long, Long) -> Unit) = subject.forEach(action)

    override fun removeIf(filter: (Long, Long) -> Boolean) = subject.removeIf(filter)

    override fun clear() = subject.clear()
}

/** Unlike `mapToLong`, it splits as the view's own spliterator does. */
private class Unboxed(private val keys: Spliterator<Long>) : Spliterator.OfLong {
    override fun tryAdvance(action: LongConsumer) = keys.tryAdvance(action::accept)

    override fun trySplit() = keys.trySplit()?.let(::Unboxed)

    override fun estimateSize() = keys.estimateSize()

    override fun characteristics() = keys.characteristics()
}

class ObjectFace(override val subject: ConcurrentMap<Long, Long>) : AnyMap {
    override fun get(key: Long) = subject[key]

    override fun put(key: Long, value: Long) = subject.put(key, value)

    override fun putIfAbsent(key: Long, value: Long) = subject.putIfAbsent(key, value) == null

    override fun replace(key: Long, value: Long) = subject.replace(key, value) != null

    override fun compareAndSet(key: Long, expected: Long, updated: Long) = subject.replace(key, expected, updated)

    override fun remove(key: Long) = subject.remove(key)

    override fun remove(key: Long, expected: Long) = subject.remove(key, expected)

    override fun merge(key: Long, value: Long, function: (Long, Long) -> Long) = subject.merge(key, value, function)

    override fun size() = subject.size.toLong()

    override fun isEmpty() = subject.isEmpty()

    override fun keys(): LongStream = StreamSupport.longStream(Unboxed(subject.keys.spliterator()), false)

    override fun entries() = object : Iterator<Pair<Long, Long>> {
        private val entries = subject.entries.iterator()

        override fun hasNext() = entries.hasNext()

        override fun next() = if (hasNext()) entries.next().toPair() else throw NoSuchElementException()
    }

    override fun forEach(action: (Long, Long) -> Unit) = subject.forEach(action)

    override fun removeIf(filter: (Long, Long) -> Boolean) = subject.entries.removeIf { filter(it.key, it.value) }

    override fun clear() = subject.clear()
}

class LongFace(override val subject: RobinHoodLongMap<Long>) : AnyMap {
    override fun get(key: Long) = subject.get(key)

    override fun put(key: Long, value: Long) = subject.put(key, value)

    override fun putIfAbsent(key: Long, value: Long) = subject.putIfAbsent(key, value) == null

    override fun replace(key: Long, value: Long) = subject.replace(key, value) != null

    override fun compareAndSet(key: Long, expected: Long, updated: Long) = subject.replace(key, expected, updated)

    override fun remove(key: Long) = subject.remove(key)

    override fun remove(key: Long, expected: Long) = subject.remove(key, expected)

    override fun merge(key: Long, value: Long, function: (Long, Long) -> Long) = subject.merge(key, value, function)

    override fun size() = subject.size()

    override fun isEmpty() = subject.isEmpty

    override fun keys(): LongStream = subject.keys()

    override fun entries() = ObjectFace(subject.asMap()).entries()

    override fun forEach(action: (Long, Long) -> Unit) = subject.forEach(action)

    override fun removeIf(filter: (Long, Long) -> Boolean) = subject.removeIf(filter)

    override fun clear() = subject.clear()
}
