package dev.sherwood.coroutines

import dev.sherwood.coroutines.internal.Inside
import dev.sherwood.coroutines.internal.watched
import dev.sherwood.robinhood.RobinHoodLongMap
import dev.sherwood.robinhood.RobinHoodMap
import dev.sherwood.robinhood.internal.objects.Flight
import dev.sherwood.robinhood.internal.objects.Visit
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.intrinsics.COROUTINE_SUSPENDED
import kotlin.coroutines.intrinsics.intercepted
import kotlin.coroutines.intrinsics.startCoroutineUninterceptedOrReturn
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn
import kotlin.coroutines.jvm.internal.CoroutineStackFrame
import kotlin.coroutines.resume

/** So many nested loads fit on any stack, and pay little each for the two dispatches that begin a new one. */
private const val LOADS_PER_STACK = 32

private val isHandingOver = ThreadLocal.withInitial { false }

/**
 * Returns a key's value. If the key is absent, it calls [load] and stores the result. This is the suspending form of
 * [RobinHoodMap.getOrCreate], with the same contract. Calls of `getOrLoad` and `getOrCreate` for the same key wait for
 * each other, and a value that was being loaded when its key was removed is returned but not stored. This function
 * blocks no thread.
 *
 * [load] runs in the caller's coroutine. If that has no dispatcher, it runs on `Dispatchers.Default`, and the caller
 * may go on there afterwards. It may load other keys, even in a chain of thousands. Every 32nd call of a chain
 * dispatches, and so may run out of memory after it has stored its value.
 *
 * If [load] fails or is cancelled, or its key is removed, only the call that began to wait last is woken, to run its
 * own function. Under a timeout that call has most time left, so one slow load does not make every later one time out.
 * If that call is cancelled, it wakes the next. Cancelling a waiting call affects no other call.
 *
 * A call for the same key that is not refused is an ordinary caller. If [load] waits for it, both wait for ever. This
 * happens when:
 * - its coroutine belongs to another scope, or a `runBlocking` in [load] runs it on another thread;
 * - [load] waits for it in a second `runBlocking`, or by polling;
 * - [load] switches to a `ContinuationInterceptor` that is not a dispatcher, and makes a blocking call there.
 *
 * Two functions that ask for each other's keys deadlock too. So can a `getOrCreate` that blocks a thread which a
 * `getOrLoad` of the same key needs, whether that is loading or waiting: a woken call that cannot run holds up the
 * older ones, until a newer one has made the value. An unconfined call needs `Dispatchers.Default` to be woken.
 *
 * A dispatcher that runs tasks inline, such as a direct executor, can hide that [load] has left a thread. Until [load]
 * ends, a call that blocks that thread for the same key may be refused, and that thread may keep the map alive.
 *
 * @throws IllegalStateException if the function asks for the same key: directly, from a coroutine that inherits its
 *   context, or from a `runBlocking` on its own thread
 */
public suspend fun <K : Any, V : Any> RobinHoodMap<K, V>.getOrLoad(key: K, load: suspend (K) -> V): V =
    get(key) ?: loadOnce(this, key, load)

/**
 * Returns a key's value. If the key is absent, it calls [load] and stores the result, as [getOrLoad] does for a
 * [RobinHoodMap].
 */
public suspend fun <V : Any> RobinHoodLongMap<V>.getOrLoad(key: Long, load: suspend (Long) -> V): V =
    get(key) ?: loadOnce(this, key, load)

private suspend fun <K : Any, V : Any> loadOnce(map: Any, key: K, load: suspend (K) -> V): V {
    val caller = currentCoroutineContext()
    val outer = caller[Inside]
    val flight = Flight.of(map, key, outer?.flight)
    val inside = Inside(flight, depth = (outer?.depth ?: 0) + 1)
    // A chain of loads grows the stack on the way in and, once it has suspended, on the way out too.
    val isDeep = inside.depth % LOADS_PER_STACK == 0
    try {
        return flight.awaitValueOrTurn() ?: inside.call {
            if (isDeep || caller[ContinuationInterceptor] == null) leaveStack()
            caller.ensureActive()
            flight.find() ?: flight.store(load(key))
        }
    } finally {
        flight.hasEnded = true
        flight.end()
        if (isDeep) leaveStack()
    }
}

/** Returns null once the flight has the turn. */
private suspend fun <V : Any> Flight.awaitValueOrTurn(): V? {
    val context = currentCoroutineContext()
    while (true) {
        val wait = CompletableDeferred<Unit>()
        val rival = begin { if (wait.isActive) context.handOver { wait.complete(Unit) } } ?: return null
        Visit.of(rival)?.watched()?.await(wait, context[Job]) ?: wait.await()
        find<V>()?.let { return it }
    }
}

/** Unlike `withContext`, this makes no job. Cancelling a long chain of jobs overflows the stack, and ends none. */
private suspend fun <V> Inside.call(function: suspend () -> V): V = suspendCoroutineUninterceptedOrReturn { caller ->
    val frame = object : Continuation<V> by caller, CoroutineStackFrame {
        override val context = addTo(caller.context)
        override val callerFrame = caller as? CoroutineStackFrame

        override fun getStackTraceElement() = null
    }
    val visit = Visit.begin(flight)
    try {
        function.startCoroutineUninterceptedOrReturn(frame)
    } finally {
        visit.end()
    }
}

/** Unlike `yield`, this cannot be cancelled, and works under any interceptor. */
private suspend fun leaveStack(): Unit = suspendCoroutineUninterceptedOrReturn { caller ->
    caller.context.handOver { caller.intercepted().resume(Unit) }
    COROUTINE_SUSPENDED
}

/**
 * Resumes a coroutine of this context. One that is not dispatched would run on inside this call, so it is resumed from
 * another thread. A dispatcher that runs tasks inline does that all the same, but cannot nest these calls.
 */
private fun CoroutineContext.handOver(resume: Runnable) {
    val dispatcher = this[ContinuationInterceptor] as? CoroutineDispatcher
    if (dispatcher?.isDispatchNeeded(this) != true || isHandingOver.get()) {
        return Dispatchers.Default.dispatch(this, resume)
    }
    try {
        isHandingOver.set(true)
        resume.run()
    } finally {
        isHandingOver.set(false)
    }
}
