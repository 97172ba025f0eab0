package dev.sherwood.robinhood

import dev.sherwood.robinhood.internal.bulk.Scratch
import dev.sherwood.robinhood.suite.Restart
import dev.sherwood.robinhood.suite.Restart.Way
import dev.sherwood.robinhood.suite.bytesAllocatedBy
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.runJvm
import dev.sherwood.robinhood.suite.sample
import dev.sherwood.robinhood.suite.tightHeap
import dev.sherwood.robinhood.suite.with
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import java.util.concurrent.atomic.AtomicLong
import java.util.function.LongConsumer

private const val THREADS = 32
private const val MEGABYTES = 52

private fun lent() = (
    Scratch::class.java.getDeclaredField("LENT").apply {
        isAccessible = true
    }[null] as AtomicLong
    ).get()

private fun repeats(count: Int) = LongArray(count) { it % 1000L }

private fun together(load: () -> Number) = onThreads(THREADS) { load().toLong() }.sum()

/** Bulk calls that fit in [MEGABYTES] if they are made one key at a time. */
object TightLoads {
    val loads: Map<String, () -> Unit> = mapOf(
        "many threads add one array" to {
            val (set, keys) = RobinHoodLongSet() to repeats(1_000_000)
            check(together { set.addAll(keys) } == 1000L)
        },
        "many threads count one array" to {
            val (map, keys) = RobinHoodLongLongMap() to repeats(1_000_000)
            check(together { map.incrementAll(keys) } == 1000L && map.getOrDefault(7, 0) == 1000L * THREADS)
        },
        "many threads add one array of UUIDs" to {
            val (set, pairs) = RobinHoodUuidSet() to repeats(1_000_000)
            check(together { set.addAll(pairs) } == 500L)
        },
        "many threads add one set" to {
            val (set, other) = RobinHoodLongSet() to RobinHoodLongSet().with(randomKeys(300_000))
            check(together { set.addAll(other) } == other.size())
        },
        "many threads put one map" to {
            val (map, other) = RobinHoodLongLongMap() to
                RobinHoodLongLongMap().apply { incrementAll(randomKeys(150_000)) }
            check(together { map.putAll(other) } == other.size())
        },
        "a presized set is cleared with no room for another segment" to {
            val set = RobinHoodLongSet(1_000_000).apply { for (key in 0..100_000L) add(key) }
            val runtime = Runtime.getRuntime()
            val ballast = ArrayList<ByteArray>()
            while (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory() > 8_000_000) {
                ballast += ByteArray(10_000)
            }
            val bytes = bytesAllocatedBy(set::clear)
            check(bytes < 100_000 && set.isEmpty && set.add(ballast.size.toLong())) { "it allocated $bytes bytes" }
        },
        "a load doubles its table" to {
            val map = RobinHoodLongLongMap()
            for (key in 1..750_000L) map.put(-key, key)
            val other = RobinHoodLongLongMap().apply { for (key in 0 until 90_000L) put(key, key) }
            check(map.putAll(other) == other.size())
        },
    )

    @JvmStatic
    fun main(args: Array<String>) = loads.getValue(args.single())()
}

/** Memory that only buys speed never ends a JVM. */
class HeapSpec :
    FunSpec({
        for (name in TightLoads.loads.keys.toList().sample(oneIn = 5)) {
            test("scratch fits in a tight heap when $name") {
                runJvm(tightHeap(MEGABYTES), TightLoads::class.java, name)
            }
        }

        test("a load repays its scratch, even if it fails") {
            val (before, keys) = lent() to randomKeys(100_000)
            val set = RobinHoodLongSet().with(keys)
            RobinHoodUuidSet().addAll(keys)
            RobinHoodLongLongMap().putAll(RobinHoodLongLongMap().apply { incrementAll(keys) })
            val failing = object : ConcurrentLongSet by set {
                override fun forEach(action: LongConsumer) {
                    action.accept(1)
                    lent() shouldBeGreaterThan before
                    error("the scan fails")
                }
            }
            shouldThrow<IllegalStateException> { RobinHoodLongSet().addAll(failing) }
            lent() shouldBe before
        }

        val restarts = listOf(
            Triple(RobinHoodLongLongMap::class.java, 1_250_000, listOf(54, 54, 38)),
            Triple(RobinHoodLongSet::class.java, 3_000_000, listOf(46, 46, 44)),
            Triple(RobinHoodUuidSet::class.java, 1_250_000, listOf(54, 54, 38)),
            Triple(ExpiringLongSet::class.java, 600_000, listOf(30, 30)),
            Triple(ExpiringUuidSet::class.java, 400_000, listOf(30, 30)),
            Triple(RobinHoodStringSet::class.java, 1_000_000, listOf(36, 36, 30)),
            Triple(RobinHoodStringLongMap::class.java, 600_000, listOf(34, 34, 30)),
            Triple(ExpiringStringSet::class.java, 500_000, listOf(32, 32)),
        ).flatMap { (type, entries, heaps) ->
            listOf(Way.READ, Way.DESERIALIZED, Way.PRESIZED).zip(heaps) { way, heap ->
                "${type.simpleName}, $way," to { Restart.run(type, way, entries, heap) }
            }
        }
        for ((name, restart) in restarts.sample(oneIn = 5)) {
            test("a $name comes back in the heap that it ran in") { restart() }
        }
    })
