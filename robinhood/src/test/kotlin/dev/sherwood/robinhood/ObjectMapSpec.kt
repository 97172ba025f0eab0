package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.ObjectFace
import dev.sherwood.robinhood.suite.bytesAllocatedBy
import dev.sherwood.robinhood.suite.bytesOf
import dev.sherwood.robinhood.suite.deserialized
import dev.sherwood.robinhood.suite.golden
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.serialized
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.survivors
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.lang.ref.WeakReference
import java.util.Spliterator
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.ConcurrentMap
import kotlin.random.Random

/** Counts the calls of its keys' methods, and makes one of them throw. */
private class Trap(var calls: Int = 0, var failAt: Int = -1) {
    fun call() {
        if (calls++ == failAt) throw ArithmeticException()
    }
}

private open class Plain(val id: Int, val code: Int, val trap: Trap = Trap()) {
    override fun hashCode() = code.also { trap.call() }

    override fun equals(other: Any?) = (other is Plain && other.id == id).also { trap.call() }
}

private class Ordered(id: Int, code: Int, trap: Trap = Trap()) :
    Plain(id, code, trap),
    Comparable<Ordered> {
    override fun compareTo(other: Ordered) = id.compareTo(other.id).also { trap.call() }
}

/** Its order is coarser than its equality. */
private class Coarse(id: Int, code: Int) :
    Plain(id, code),
    Comparable<Coarse> {
    override fun compareTo(other: Coarse) = (id / 4).compareTo(other.id / 4)
}

private val writes = listOf<ConcurrentMap<Plain, Int>.(Plain, Int) -> Any?>(
    { key, value -> put(key, value) },
    { key, value -> putIfAbsent(key, value) },
    { key, _ -> remove(key) },
    { key, value -> replace(key, value % 3, value) },
    { key, value -> computeIfAbsent(key) { value } },
    { key, value -> computeIfPresent(key) { _, old -> (old + value).takeIf { it % 3 > 0 } } },
    { key, value -> compute(key) { _, old -> (value + (old ?: 0)).takeIf { it % 3 > 0 } } },
    { key, value -> merge(key, value) { old, new -> (old + new).takeIf { it % 3 > 0 } } },
)

/** What the maps of objects do with their keys' methods, with nulls and with references. */
class ObjectMapSpec :
    FunSpec({
        test("equal hash codes: keys of mixed classes agree with HashMap, though they are equal across classes") {
            for (seed in 1..20) {
                val random = Random(seed)
                val map = RobinHoodMap<Plain, Int>()
                val model = ConcurrentHashMap<Plain, Int>()
                repeat(3000) {
                    val id = random.nextInt(120)
                    val key = listOf(Plain(id, id % 3), Ordered(id, id % 3), Coarse(id, id % 3))[random.nextInt(3)]
                    val (write, value) = writes.random(random) to random.nextInt(9)
                    check(map.write(key, value) == model.write(Plain(id, id), value)) { "seed $seed, key $id" }
                    check(map[key] == model[Plain(id, id)] && map.size == model.size)
                }
                map.mapKeys { it.key.id } shouldBe model.mapKeys { it.key.id }
            }
        }

        test("equal hash codes: comparable keys cost a logarithmic number of calls, in proportionate memory") {
            val trap = Trap()
            val keys = List(20_000) { Ordered(it, 7, trap) }
            val map = RobinHoodMap<Ordered, Boolean>()
            fun mostCalls(action: (Ordered) -> Boolean) = keys.maxOf {
                trap.calls = 0
                check(action(Ordered(it.id, 7, trap)))
                trap.calls
            }
            // A write goes down the 15 levels three times.
            mostCalls { map.put(keys[it.id], true) == null } shouldBeLessThan 100
            mostCalls(map::containsKey) shouldBeLessThan 25
            bytesOf(map, other = keys.toTypedArray()) / keys.size shouldBeLessThan 100
            mostCalls { map.remove(it) == true } shouldBeLessThan 100
            map.isEmpty() shouldBe true
        }

        test("equal hash codes: thousands of keys with no order work, in proportionate memory") {
            val keys = Array(2000) { Plain(it, 7) }
            val set = RobinHoodMap.newKeySet<Plain>()
            keys.count(set::add) + keys.count(set::contains) + set.size shouldBe 3 * keys.size
            bytesOf(set, other = keys) / keys.size shouldBeLessThan 50
            keys.count(set::remove) shouldBe keys.size
        }

        test("an equals, hashCode or compareTo that throws at any call leaves the map as it was") {
            val trap = Trap()
            val random = Random(1)
            val map = RobinHoodMap<Plain, Int>()
            val model = ConcurrentHashMap<Plain, Int>()
            var thrown = 0
            repeat(20_000) {
                val id = random.nextInt(60)
                val key = if (id % 2 == 0) Ordered(id, id % 4, trap) else Plain(id, id % 20, trap)
                val (write, value) = writes.random(random) to random.nextInt(9)
                trap.failAt = trap.calls + random.nextInt(12)
                val result = runCatching { map.write(key, value) }
                trap.failAt = -1
                result.onSuccess { it shouldBe model.write(Plain(id, id), value) }
                if (result.exceptionOrNull() is ArithmeticException) thrown++ else result.getOrThrow()
                check(map[key] == model[Plain(id, id)] && map.size == model.size)
            }
            1000 shouldBeLessThan thrown
            map.mapKeys { it.key.id } shouldBe model.mapKeys { it.key.id }
        }

        test("a few keys with one hash code are found though their order changes") {
            class Task(var due: Int) : Comparable<Task> {
                override fun compareTo(other: Task) = due.compareTo(other.due)

                override fun equals(other: Any?) = this === other

                override fun hashCode() = 7
            }
            val tasks = List(7, ::Task)
            val set = RobinHoodMap.newKeySet<Task>().apply { addAll(tasks) }
            tasks.forEach { it.due = -it.due }
            listOf(tasks.count(set::add), tasks.count(set::remove), set.size) shouldBe listOf(0, 7, 0)
        }

        test("clear removes a key whose hash code has changed") {
            val key = mutableListOf(1)
            val map = RobinHoodMap(mapOf(key to 1))
            key += 2
            map.clear()
            map.size shouldBe 0
        }

        test("removed keys kept: removed keys and replaced values can be collected") {
            val map = RobinHoodMap<Plain, Any>()
            val longMap = RobinHoodLongMap<Any>()
            val references = mutableListOf<WeakReference<Any>>()
            fun <T : Any> watched(it: T) = it.also { references += WeakReference(it) }
            fun fill() {
                for (id in 0 until 300) {
                    // Pairs of keys share a bucket, and one of each pair stays.
                    map[Plain(id, id / 2).let { if (id % 2 == 0 || id < 100) watched(it) else it }] = watched(Any())
                    longMap.put(id.toLong(), watched(Any()))
                }
            }
            fill()
            for (id in 0 until 300) {
                if (id % 2 == 0 || id < 100) map.remove(Plain(id, id / 2)) else map[Plain(id, id / 2)] = true
                if (id % 2 == 0) longMap.remove(id.toLong()) else longMap.put(id.toLong(), true)
            }
            survivors(references) shouldBe 0
            map.size + longMap.size() shouldBe 250
        }

        test("removed keys kept: an equal key added later is the one returned, and a put keeps the first") {
            for (neighbours in listOf(0, 2)) {
                val map = RobinHoodMap((1..neighbours).associate { Plain(it, 7) to 0 })
                val (first, second) = List(2) { Plain(0, 7) }
                map[first] = 1
                map[second] = 2
                map.keys.single { it.id == 0 } shouldBeSameInstanceAs first
                map.remove(first)
                map[second] = 3
                map.keys.single { it.id == 0 } shouldBeSameInstanceAs second
            }
        }

        test("threads that race to compute one key all return the one value that is published") {
            val map = RobinHoodMap<Int, Any>()
            val longMap = RobinHoodLongMap<Any>()
            val results = onThreads(4) {
                List(20_000) { map.computeIfAbsent(it) { Any() } to longMap.computeIfAbsent(it.toLong()) { Any() } }
            }
            results.toSet().size shouldBe 1
            (results[0] == List(20_000) { map[it] to longMap[it.toLong()] }) shouldBe true
        }

        test("a function may compute other keys, as a memoized recursion does") {
            val memo = RobinHoodLongMap<Long>()
            fun fibonacci(n: Long): Long =
                if (n < 2) n else checkNotNull(memo.computeIfAbsent(n) { fibonacci(it - 1) + fibonacci(it - 2) })
            fibonacci(90) shouldBe 2_880_067_194_370_816_120
        }

        test("streams: every view's spliterator is concurrent, and never sized") {
            for (map in listOf(RobinHoodMap(mapOf(1L to 2)), RobinHoodLongMap<Int>().apply { put(1, 2) }.asMap())) {
                for (view in listOf(map.keys, map.values, map.entries)) {
                    val traits = Spliterator.CONCURRENT or Spliterator.SIZED or Spliterator.DISTINCT
                    view.spliterator().characteristics() and traits shouldBe
                        (Spliterator.CONCURRENT or if (view is Set<*>) Spliterator.DISTINCT else 0)
                }
            }
        }

        test("the map of long keys has the rest of ConcurrentMap's methods, and its view is live") {
            val map = RobinHoodLongMap<String>()
            val view = map.asMap()
            map.compute(1) { key, old -> "$key$old" } shouldBe "1null"
            map.computeIfPresent(2) { _, _ -> "no" } shouldBe null
            map.computeIfAbsent(2) { null } shouldBe null
            view[Long.MIN_VALUE] = "least"
            map.computeIfPresent(1) { key, old -> "$old$key" } shouldBe "1null1"
            map.replaceAll { _, old -> old.uppercase() }
            listOf(map.getOrDefault(1, "-"), map.getOrDefault(2, "-")) shouldBe listOf("1NULL1", "-")
            listOf(map.containsKey(1), map.containsValue("LEAST"), map.containsValue("least")) shouldBe
                listOf(true, true, false)
            RobinHoodLongMap<Any>().apply { putAll(map) }.asMap() shouldBe view
            map.compute(1) { _, _ -> null } shouldBe null
            view shouldBe mapOf(Long.MIN_VALUE to "LEAST")
            (view as Map<*, *>)["not a long"] shouldBe null
            "$map" shouldBe "RobinHoodLongMap[size=1]"
        }

        test("the map of long keys gets and puts batches as single calls would, in array order") {
            val map = RobinHoodLongMap<String>()
            val keys = LongArray(1000) { it % 700L }
            map.putAll(keys, Array(keys.size) { "$it" }) shouldBe 700
            map.putAll(longArrayOf(1, 700, 2), 1, 2, arrayOf("no", "new")) shouldBe 1
            val values = Array<String?>(1001) { "untouched" }
            map.getAll(LongArray(1001) { it.toLong() }, 1, 1000, values) shouldBe 700
            values.toList() shouldBe listOf("untouched") + (701..999).map { "$it" } + (300..699).map { "$it" } +
                "new" + List(299) { null } + "untouched"
        }

        test("a batch with a null value, or too few, is refused before anything changes") {
            val map = RobinHoodLongMap<String>()

            @Suppress("UNCHECKED_CAST")
            val holed = arrayOf("one", null) as Array<String>
            shouldThrow<NullPointerException> { map.putAll(longArrayOf(1, 2), holed) }.message shouldBe
                "values[1] is null"
            shouldThrow<IllegalArgumentException> { map.putAll(longArrayOf(1), holed) }
            shouldThrow<IndexOutOfBoundsException> { map.getAll(longArrayOf(1, 2), arrayOfNulls(1)) }
            map.isEmpty shouldBe true
        }

        test("keySet with a value adds with it, and still does once it has been stored") {
            val map = RobinHoodMap(mapOf("a" to 1))
            listOf(map.keySet(7).add("a"), map.keySet(7).add("b")) shouldBe listOf(false, true)
            for (bytes in listOf(serialized(listOf(map, map.keySet(7))), golden("v1/keys-with-value.ser"))) {
                val (copy, keys) = deserialized<List<Any>>(bytes)

                @Suppress("UNCHECKED_CAST")
                (keys as MutableSet<String>).add("c")
                copy shouldBe mapOf("a" to 1, "b" to 7, "c" to 7)
            }
        }

        test("an unconditional removal allocates nothing, even in the tiniest map") {
            val keys = List(100) { "key $it" }
            for (size in listOf(1, 100)) {
                List(5) {
                    val map = RobinHoodMap<String, String>(size.toLong()).apply {
                        keys.take(size).forEach { put(it, it) }
                    }
                    bytesAllocatedBy { for (index in 0 until size) map.remove(keys[index]) }
                }.min() shouldBe 0
            }
        }

        test("the map of long keys refuses null values and functions, by name") {
            val map = RobinHoodLongMap<String>().apply { put(1, "one") }
            val methods = RobinHoodLongMap::class.java.methods.filter { method ->
                method.declaringClass == map.javaClass && method.name != "getOrDefault" &&
                    method.parameterTypes.any { !it.isPrimitive }
            }
            10 shouldBeLessThan methods.size
            for (method in methods) {
                val arguments = method.parameterTypes.map { if (it.isPrimitive) 1 else null }

                @Suppress("SpreadOperator")
                val failure = shouldThrow<Exception> { method.invoke(map, *arguments.toTypedArray()) }.cause
                (failure is NullPointerException && failure.message?.contains(' ') == false) shouldBe true
            }
            map.asMap() shouldBe mapOf(1L to "one")
        }
    })
