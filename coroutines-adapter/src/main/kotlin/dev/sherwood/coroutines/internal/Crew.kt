package dev.sherwood.coroutines.internal

import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.async
import kotlinx.coroutines.cancel
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.atomic.AtomicInteger

/**
 * The workers of one call, each of which runs [work].
 *
 * A worker is free unless it is inside [busy], which cannot suspend and so holds a thread. Hiring only when none is
 * free therefore keeps the crew near the number of threads that serve it, however great the parallelism.
 */
internal class Crew(
    private val scope: CoroutineScope,
    private val batching: Batching,
    private val work: suspend Crew.() -> Unit,
) {
    private val workers = ConcurrentLinkedQueue<Deferred<Unit>>()
    private val vacancies = AtomicInteger(batching.parallelism)
    private val free = AtomicInteger()

    /** Starts a worker, if the parallelism allows another. */
    fun hire() {
        if (vacancies.getAndUpdate { maxOf(it - 1, 0) } == 0) return
        free.incrementAndGet()
        val worker = scope.async(batching.context) { work() }
        // A worker that is cancelled on its own, by its dispatcher or the callback, would leave the source waiting.
        worker.invokeOnCompletion { if (it is CancellationException) scope.cancel(it) }
        workers += worker
    }

    fun hireIfNoneIsFree() {
        if (free.get() == 0) hire()
    }

    /** Runs a worker's [step]. If that throws, the worker ends, and so is never free again. */
    fun busy(step: () -> Unit) {
        free.decrementAndGet()
        step()
        free.incrementAndGet()
    }

    /**
     * Waits for the workers, and for those that they hire. The scope would wait too, but could end before it heard that
     * one was cancelled.
     */
    suspend fun await() {
        for (worker in generateSequence(workers::poll)) worker.await()
    }
}
