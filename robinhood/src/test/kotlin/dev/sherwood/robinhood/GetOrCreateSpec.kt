package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.core.Owners
import dev.sherwood.robinhood.internal.objects.Bucket
import dev.sherwood.robinhood.internal.objects.Flights
import dev.sherwood.robinhood.suite.hangSeconds
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.scaled
import dev.sherwood.robinhood.suite.survivors
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.longs.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.lang.management.ManagementFactory
import java.lang.ref.WeakReference
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.ConcurrentMap
import java.util.concurrent.FutureTask
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.atomic.AtomicIntegerArray

/** Either map of objects. */
private class Once(
    val entries: ConcurrentMap<Long, Any>,
    val remove: (Long) -> Unit,
    val clear: () -> Unit,
    val removeInBatch: (Long) -> Unit = remove,
    val getOrCreate: (Long, (Long) -> Any) -> Any,
)

private val kinds = mapOf(
    "RobinHoodMap" to {
        RobinHoodMap<Long, Any>().run { Once(this, { remove(it) }, ::clear) { key, make -> getOrCreate(key, make) } }
    },
    "RobinHoodLongMap" to {
        RobinHoodLongMap<Any>().run {
            Once(asMap(), { remove(it) }, ::clear, { removeAll(longArrayOf(it)) }) { key, make ->
                getOrCreate(key, make)
            }
        }
    },
)

private val removals = mapOf<String, Once.() -> Any?>(
    "remove" to { remove(1) },
    "removeAll of an array" to { removeInBatch(1) },
    "clear" to { clear() },
    "clear of a map with keys" to { entries.put(2, "other").also { clear() } },
    "a put and a remove" to { entries.put(1, "put").also { remove(1) } },
    "Map.remove" to { entries.remove(1) },
    "Map.clear" to { entries.clear() },
    "compute to null" to { entries.compute(1) { _, _ -> null } },
    "keySet().remove" to { entries.keys.remove(1) },
    "removeAll of a list" to { entries.keys.removeAll(listOf(1L)) },
    "removeAll of a small set" to { entries.keys.removeAll(setOf(1L)) },
    "removeAll of a large set" to { entries.keys.removeAll((1L..100).toSet()) },
    "values().clear" to { entries.values.clear() },
)

private val otherWrites = mapOf<String, Once.() -> Any?>(
    "remove of a value" to { entries.remove(1, "made") },
    "a put and a remove of its value" to { entries.put(1, "put").also { entries.remove(1, "put") } },
    "remove of another key" to { remove(2) },
    "removeAll of other keys" to { entries.keys.removeAll((2L..100).toSet()) },
    "growing and shrinking" to { (2L..2_000).onEach { entries[it] = "other" }.forEach(remove) },
)

/** A call on a thread of its own, which has parked by the time that this is made. */
private class Waiter(body: () -> Any?) {
    private val task = FutureTask(body)
    val thread = Thread(task).apply { isDaemon = true }.also { it.start() }

    init {
        while (thread.state != Thread.State.WAITING) Thread.yield().also { check(!task.isDone) { "it did not wait" } }
    }

    fun result(): Any? = task.get(hangSeconds, TimeUnit.SECONDS)
}

/** The calls of `getOrCreate` of which the library still has a record. */
private fun flightsOf(map: Any): Int {
    val field = Flights::class.java.getDeclaredField("underWay").apply { isAccessible = true }
    return (field.get(Owners.tableOf(map)) as Bucket?)?.size() ?: 0
}

class GetOrCreateSpec :
    FunSpec({
        for ((name, create) in kinds) {
            test("$name: threads that race for a key run one function, and all get its value") {
                with(create()) {
                    val runs = AtomicIntegerArray(scaled(16_000))
                    val results = onThreads(8) {
                        List(runs.length()) { key ->
                            getOrCreate(key.toLong()) { Any().also { runs.incrementAndGet(key) } }
                        }
                    }
                    results.toSet().size shouldBe 1
                    List(runs.length(), runs::get).toSet() shouldBe setOf(1)
                }
            }

            test("$name: a call that begins just as another ends finds its value") {
                with(create()) {
                    val runs = AtomicIntegerArray(scaled(400_000))
                    onThreads(2) {
                        repeat(runs.length()) { key -> getOrCreate(key.toLong()) { runs.incrementAndGet(key) } }
                    }
                    List(runs.length(), runs::get).toSet() shouldBe setOf(1)
                }
            }

            test("$name: nothing else waits for a function, and a put that is first wins") {
                with(create()) {
                    lateinit var waiter: Waiter
                    getOrCreate(1) {
                        waiter = Waiter { getOrCreate(1) { "the waiter's" } }
                        onThreads(1) {
                            listOf(entries[1], entries.size, getOrCreate(2) { "two" }, entries.put(1, "put"))
                        } shouldBe listOf(listOf(null, 0, "two", null))
                        "made"
                    } shouldBe "put"
                    waiter.result() shouldBe "put"
                }
            }

            test("$name: a function's failure reaches its caller alone, and one waiter then runs its own") {
                with(create()) {
                    val failure = ArithmeticException()
                    var waiters = emptyList<Waiter>()
                    shouldThrow<ArithmeticException> {
                        getOrCreate(1) {
                            waiters = List(3) { Waiter { getOrCreate(1) { Any() } } }
                            throw failure
                        }
                    } shouldBeSameInstanceAs failure
                    waiters.map { it.result() }.toSet() shouldBe setOf(entries[1])
                }
            }

            test("$name: a value that was being made when its key was removed goes to its caller alone") {
                for ((way, removal) in removals) {
                    withClue(way) {
                        with(create()) {
                            getOrCreate(1) { "stale".also { onThreads(1) { removal() } } } shouldBe "stale"
                            entries[1] shouldBe null
                            getOrCreate(1) { "fresh" }
                            entries[1] shouldBe "fresh"
                        }
                    }
                }
            }

            test("$name: a write that does not name the key alone lets its value be stored") {
                for ((way, write) in otherWrites) {
                    with(create()) {
                        getOrCreate(1) { "made".also { write() } }
                        withClue(way) { entries[1] shouldBe "made" }
                    }
                }
            }

            test("$name: a function keeps its turn through puts, rebuilds and a clear, and a waiter then runs") {
                with(create()) {
                    var waiters = emptyList<Waiter>()
                    getOrCreate(1) {
                        for (key in 1L..2_000) entries[key] = "put"
                        clear()
                        waiters = List(3) { number -> Waiter { getOrCreate(1) { "waiter $number" } } }
                        "stale"
                    } shouldBe "stale"
                    waiters.map { it.result() } shouldBe List(3) { "waiter 2" }
                }
            }

            test("$name: a clear spoils every load that is under way, and no later one") {
                with(create()) {
                    fun load(key: Long): Any = getOrCreate(key) {
                        if (key < 20) load(key + 1) else clear().also { getOrCreate(0) { "fresh" } }
                        "stale"
                    }
                    load(1) shouldBe "stale"
                    entries shouldBe mapOf(0L to "fresh")
                }
            }

            test("$name: each failure wakes the newest waiter alone") {
                with(create()) {
                    val order = ConcurrentLinkedQueue<Int>()
                    fun failAndCountParks(number: Int): Long {
                        shouldThrow<IllegalStateException> { getOrCreate(1) { order.add(number).also { error("no") } } }
                        @Suppress("DEPRECATION") // Its successor is not in Java 17.
                        return ManagementFactory.getThreadMXBean().getThreadInfo(Thread.currentThread().id).waitedCount
                    }
                    var waiters = emptyList<Waiter>()
                    shouldThrow<ArithmeticException> {
                        getOrCreate(1) {
                            waiters = List(20) { Waiter { failAndCountParks(it) } }
                            throw ArithmeticException()
                        }
                    }
                    waiters.sumOf { it.result() as Long } shouldBeLessThan 2L * waiters.size
                    order.toList() shouldBe waiters.indices.reversed().toList()
                }
            }

            test("$name: functions that race, fail and are spoiled run one at a time, and no waiter is left") {
                with(create()) {
                    val running = AtomicInteger()
                    onThreads(4) {
                        repeat(scaled(20_000)) { round ->
                            runCatching {
                                getOrCreate(1) {
                                    running.incrementAndGet() shouldBe 1
                                    if (round % 16 == 0) Thread.yield()
                                    running.decrementAndGet().also { check(round % 3 != 0) }
                                }
                            }.onFailure { if (it !is IllegalStateException) throw it }
                            remove(1)
                        }
                    }
                }
            }

            test("$name: a chain of functions that overflows the stack leaves no key hung") {
                with(create()) {
                    var deepest = 0L
                    fun chain(key: Long): Any = getOrCreate(key) { chain(++deepest) }
                    val task = FutureTask { shouldThrow<StackOverflowError> { chain(0) } }
                    Thread(null, task, "small stack", 256L * 1024).start()
                    task.get(hangSeconds, TimeUnit.SECONDS)
                    onThreads(1) { for (key in 0..deepest) getOrCreate(key) { "later" } shouldBe "later" }
                }
            }

            test("$name: an interrupted waiter waits on, and stays interrupted") {
                with(create()) {
                    lateinit var waiter: Waiter
                    getOrCreate(1) {
                        waiter = Waiter { getOrCreate(1) { "the waiter's" } to Thread.interrupted() }
                        waiter.thread.interrupt()
                        "made"
                    }
                    waiter.result() shouldBe ("made" to true)
                }
            }

            test("$name: a function may use other keys and other maps, but not its own key, even by way of another") {
                with(create()) {
                    onThreads(1) {
                        getOrCreate(1) { getOrCreate(2) { create().getOrCreate(1) { "inner" } } } shouldBe "inner"
                        shouldThrow<IllegalStateException> {
                            getOrCreate(3) { getOrCreate(4) { getOrCreate(3) { "no" } } }
                        }
                            .message shouldContain "recursive"
                        getOrCreate(3) { "later" } shouldBe "later"
                    }
                    entries.keys shouldBe setOf(1L, 2L, 3L)
                }
            }
        }

        test("a key's equals is not called once its value is stored") {
            var isBroken = false
            val (outer, inner) = List(2) {
                object {
                    override fun hashCode() = 0

                    override fun equals(other: Any?) = (this === other).also { check(!isBroken) { "equals" } }
                }
            }
            val map = RobinHoodMap<Any, String>()
            map.getOrCreate(outer) {
                map.getOrCreate(inner) { "inner".also { isBroken = true } }.also { isBroken = false }
            }
            map.values.toList() shouldBe listOf("inner", "inner")
            flightsOf(map) shouldBe 0
        }

        test("waiting virtual threads leave their carriers free").config(enabled = Runtime.version().feature() >= 21) {
            val start = Thread::class.java.getMethod("startVirtualThread", Runnable::class.java)
            val map = RobinHoodLongMap<String>()
            // More than the most carriers that the JDK will add.
            val waiters = List(300) { FutureTask { map.getOrCreate(1) { "the waiter's" } } }
            map.getOrCreate(1) {
                val threads = waiters.map { start.invoke(null, it) as Thread }
                onThreads(1) { while (threads.any { it.state != Thread.State.WAITING }) Thread.sleep(1) }
                "made"
            }
            waiters.map { it.get(hangSeconds, TimeUnit.SECONDS) }.toSet() shouldBe setOf("made")
        }

        test("a null result is refused, and nothing is kept of a call that has ended") {
            fun useAndDrop(): List<WeakReference<Any>> {
                val (map, key) = RobinHoodMap<Any, Any>() to Any()

                @Suppress("UNCHECKED_CAST")
                val nothing = java.util.function.Function<Any, Any?> { null } as java.util.function.Function<Any, Any>
                shouldThrow<NullPointerException> { map.getOrCreate(key, nothing) }.message shouldContain "null"
                map.size shouldBe 0
                map.getOrCreate(key) { 1 }
                flightsOf(map) shouldBe 0
                return listOf(WeakReference(map), WeakReference(key))
            }
            survivors(useAndDrop()) shouldBe 0
        }
    })
