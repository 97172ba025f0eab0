package dev.sherwood.coroutines.internal

import dev.sherwood.robinhood.internal.objects.Flight
import dev.sherwood.robinhood.internal.objects.Visit
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.ThreadContextElement
import java.lang.invoke.VarHandle
import java.util.concurrent.CompletableFuture
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.TimeUnit
import java.util.concurrent.locks.LockSupport
import kotlin.concurrent.thread
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.jvm.internal.CoroutineStackFrame

private const val MILLIS_BETWEEN_LOOKS = 10L

/** The JDK's timer makes each look itself. A dispatcher's threads may all be blocked in the watched functions. */
private val timer = CompletableFuture.delayedExecutor(MILLIS_BETWEEN_LOOKS, TimeUnit.MILLISECONDS, Runnable::run)

/** Marks the coroutines of a flight's function, and each thread while it runs one of them. */
internal class Inside(val flight: Flight, val depth: Int) :
    AbstractCoroutineContextElement(Inside),
    ThreadContextElement<Visit> {
    override fun updateThreadContext(context: CoroutineContext): Visit = Visit.begin(flight)

    override fun restoreThreadContext(context: CoroutineContext, oldState: Visit) = oldState.end()

    /** The context of a function whose caller has the given one. */
    fun addTo(caller: CoroutineContext) = when (val interceptor = caller[ContinuationInterceptor]) {
        // This is the dispatcher that `launch` would choose.
        null -> caller + this + Dispatchers.Default

        is CoroutineDispatcher, is Visiting -> caller + this

        else -> caller + this + Visiting(interceptor)
    }

    companion object : CoroutineContext.Key<Inside>
}

/** Only a dispatcher tells a [ThreadContextElement] that a coroutine resumes. This does so for another interceptor. */
private class Visiting(private val original: ContinuationInterceptor) :
    AbstractCoroutineContextElement(ContinuationInterceptor),
    ContinuationInterceptor {
    override fun <T> interceptContinuation(continuation: Continuation<T>) = original.interceptContinuation(
        Continuation<T>(continuation.context) { result ->
            val visit = continuation.context[Inside]?.let { Visit.begin(it.flight) }
            try {
                continuation.resumeWith(result)
            } finally {
                visit?.end()
            }
        },
    )

    override fun releaseInterceptedContinuation(continuation: Continuation<*>) =
        original.releaseInterceptedContinuation(continuation)
}

/**
 * Fails a wait that began during a visit of the awaited function, if that function waits for the waiter.
 *
 * The function may have called `runBlocking`, or only have lent its thread to a stranger, such as an unconfined
 * coroutine that it resumed. They differ once the waiter has suspended: `runBlocking` then parks the thread on its own
 * job. One watch looks for that on behalf of all of a visit's waiters, and a look costs the same however many they are.
 */
internal class Watch(private val visit: Visit) : Runnable {
    private val visited = Thread.currentThread()
    private val waitsByCaller = ConcurrentHashMap<Job, MutableSet<CompletableDeferred<Unit>>>()

    suspend fun await(wait: CompletableDeferred<Unit>, waiter: Job?) {
        val callers = generateSequence(waiter, ::callerOf).toList()
        for (job in callers) waitsByCaller.compute(job) { _, all -> (all ?: HashSet()).apply { add(wait) } }
        try {
            wait.await()
        } finally {
            for (job in callers) waitsByCaller.compute(job) { _, all -> all?.apply { remove(wait) }?.ifEmpty { null } }
        }
    }

    override fun run() {
        // That read is opaque, and must not pass the next: only what parks the thread during the visit counts.
        val blocker = LockSupport.getBlocker(visited).also { VarHandle.acquireFence() }
        if (visit.isOver) return else timer.execute(this)
        if (blocker !is Job || !waitsByCaller.containsKey(blocker)) return
        // An unconfined waiter runs on inside its refusal, which must not hold up the timer.
        thread(isDaemon = true, name = "sherwood-recursion-watch") {
            waitsByCaller.remove(blocker)?.forEach { it.completeExceptionally(Flight.recursiveUpdate()) }
        }
    }
}

/** For the visit's own thread. */
internal fun Visit.watched() = watch as Watch? ?: Watch(this).also { watch = it }.also(timer::execute)

/** The job that waits for another. That of `withContext(NonCancellable)` has a caller, but no parent. */
@OptIn(ExperimentalCoroutinesApi::class)
private fun callerOf(job: Job): Job? =
    ((job as? CoroutineStackFrame)?.callerFrame as? Continuation<*>)?.context?.get(Job) ?: job.parent
