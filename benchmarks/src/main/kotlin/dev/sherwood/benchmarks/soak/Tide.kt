package dev.sherwood.benchmarks.soak

import dev.sherwood.benchmarks.workloads.Crew
import java.util.BitSet
import java.util.SplittableRandom
import java.util.concurrent.atomic.AtomicInteger

/** The keys that every thread fights over. */
private const val SHARED = 64

/**
 * One passage of an empty collection through growth, churn and draining, with scans throughout. Its keys run from
 * [first]. Each but the first few has one owner, who knows what every call on it must return.
 */
internal class Tide(private val subject: Soaked, private val first: Long, keys: Int, private val threads: Int) {
    private val each = maxOf(1, keys / threads)
    private val workers = List(threads, ::Worker)

    /** Returns the number of operations, or throws [IllegalStateException] at the first wrong answer. */
    fun run(crew: Crew): Long {
        fun pass(phase: (Worker) -> Unit) {
            val next = AtomicInteger()
            crew.onEachThread { phase(workers[next.getAndIncrement()]) }
            audit()
        }
        pass(Worker::grow)
        // The churn then meets the expired keys, and the rebuilds that drop them.
        subject.expireAll?.invoke()?.also { workers.forEach(Worker::forget) }
        pass(Worker::churn)
        pass(Worker::drain)
        repeat(SHARED) { subject.remove(first + it) }
        check(subject.size() == 0L) { "the size is ${subject.size()} after draining" }
        return workers.sumOf { it.operations }
    }

    /** At rest, a shared key is present just if its adds have outnumbered its removes, and the counts are exact. */
    private fun audit() {
        var expected = workers.sumOf { it.held.cardinality().toLong() }
        for (index in 0 until SHARED) {
            val balance = workers.sumOf { it.balances[index] }
            check(balance == if (subject.contains(first + index)) 1 else 0) { "a shared key's balance is $balance" }
            expected += balance
        }
        var seen = 0L
        subject.scan { seen++ }
        check(seen == expected && subject.size() == expected) {
            "$seen keys and a size of ${subject.size()} for $expected"
        }
    }

    private inner class Worker(private val number: Int) {
        private val random = SplittableRandom(first + number)
        val held = BitSet()
        val balances = IntArray(SHARED)
        var operations = 0L

        fun grow() = steps { write(it, adds = true) }

        fun forget() {
            held.clear()
            balances.fill(0)
        }

        fun churn() = steps { write(random.nextInt(each), random.nextBoolean()) }

        fun drain() = steps { write(it, adds = false) }

        private fun keyAt(index: Int) = first + SHARED + index.toLong() * threads + number

        private inline fun steps(step: (Int) -> Unit) {
            val scanAt = random.nextInt(each)
            repeat(each) {
                step(it)
                val probed = random.nextInt(each)
                check(subject.contains(keyAt(probed)) == held[probed]) { "a lookup of ${keyAt(probed)} is wrong" }
                fight(random.nextInt(SHARED))
                if (it == scanAt) scan()
            }
            operations += 3L * each
        }

        private fun write(index: Int, adds: Boolean) {
            val key = keyAt(index)
            val wasThere = if (adds) !subject.add(key, random.nextInt()) else subject.remove(key)
            check(wasThere == held[index]) { "a write of $key gave the wrong result" }
            held[index] = adds
        }

        private fun fight(index: Int) {
            if (random.nextBoolean()) {
                if (subject.add(first + index, random.nextInt())) balances[index]++
            } else if (subject.remove(first + index)) {
                balances[index]--
            }
        }

        /** Its own keys stand still during its scan, while all the others come and go. */
        private fun scan() {
            val seen = BitSet()
            val own = BitSet()
            subject.scan { key ->
                check(key - first in 0 until SHARED + each.toLong() * threads) { "a scan made up $key" }
                val offset = (key - first).toInt()
                check(!seen[offset]) { "a scan saw $key twice" }
                seen.set(offset)
                if (offset >= SHARED && (offset - SHARED) % threads == number) own.set((offset - SHARED) / threads)
            }
            check(own == held) { "a scan saw ${own.cardinality()} of a thread's ${held.cardinality()} keys" }
        }
    }
}
