package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.KeySet
import kotlinx.coroutines.asCoroutineDispatcher
import java.util.concurrent.CyclicBarrier
import java.util.concurrent.Executor
import java.util.concurrent.Executors
import java.util.concurrent.Semaphore
import java.util.concurrent.atomic.AtomicLong

/** Threads that share one finite job, such as filling a set. */
internal class Crew(private val threads: Int) : AutoCloseable {
    private val pool = Executors.newFixedThreadPool(threads) { Thread(it, "crew").apply { isDaemon = true } }

    val dispatcher = pool.asCoroutineDispatcher()

    /** Runs [work] once for each thread and waits for all. If any throws, so does this, at once. */
    fun <T> onEachThread(work: () -> T): List<T> = Shift(threads, work).run(pool)

    /** Adds the keys a batch at a time, and returns how many were absent. */
    fun addAll(set: KeySet, keys: LongArray): Long {
        val batches = Batches(keys.size)
        return onEachThread { batches.sumOf { from, to -> set.addAll(keys, from, to) } }.sum()
    }

    /**
     * Waits until every thread has left its earlier jobs. A job hands over its result before it returns, and until then
     * its stack keeps its scratch arrays in the live heap.
     */
    fun settle() {
        val all = CyclicBarrier(threads)
        onEachThread { all.await() }
    }

    override fun close() = pool.shutdown()
}

/** One job of a crew. A worker allocates nothing to report a failure, where a `Future` may, and so never complete. */
private class Shift<T>(private val threads: Int, private val work: () -> T) {
    private val results = MutableList<T?>(threads) { null }
    private val done = Semaphore(0)

    @Volatile
    private var failure: Throwable? = null

    @Suppress("UNCHECKED_CAST")
    fun run(pool: Executor): List<T> {
        repeat(threads) { index -> pool.execute { perform(index) } }
        done.acquire(threads)
        failure?.let { throw it }
        return results as List<T>
    }

    @Suppress("TooGenericExceptionCaught")
    private fun perform(index: Int) = try {
        results[index] = work()
        done.release()
    } catch (e: Throwable) {
        if (failure == null) failure = e
        done.release(threads)
    }
}

/** Deals out the indexes below [count] a batch at a time, so that threads of unequal speed finish together. */
internal class Batches(private val count: Int) {
    private val next = AtomicLong()

    /** Takes batches until none is left, and sums what [work] returns for them. */
    inline fun sumOf(work: (from: Int, to: Int) -> Int): Long {
        var sum = 0L
        while (true) {
            val from = next.getAndAdd(BATCH.toLong())
            if (from >= count) return sum
            sum += work(from.toInt(), minOf(from + BATCH, count.toLong()).toInt())
        }
    }
}
