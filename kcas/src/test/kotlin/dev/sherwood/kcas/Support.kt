package dev.sherwood.kcas

import com.sun.management.ThreadMXBean
import java.lang.management.ManagementFactory
import java.lang.ref.WeakReference
import java.lang.reflect.Field
import java.util.concurrent.CyclicBarrier
import java.util.concurrent.ExecutionException
import java.util.concurrent.FutureTask
import java.util.concurrent.TimeUnit

/** Multiplies the length of the long runs in a thorough build. */
val effort: Int = Integer.getInteger("sherwood.effort", 1)

/** Whether to test at full depth, as CI does. The plain build runs every kind of test, but briefly. */
val isThorough = java.lang.Boolean.getBoolean("sherwood.everyRace")

/** The length of a run in this build, given its length in CI. */
fun scaled(length: Int) = if (isThorough) length * effort else maxOf(1, length / 8)

/** An array whose words, from index 1, have these values. */
fun wordsOf(vararg values: Long): LongArray = longArrayOf(0, *values)

/** The words as they lie in memory, so that a mark left behind shows. */
fun LongArray.raw(): List<Long> = drop(KCasWords.FIRST_INDEX)

fun LongArray.values(): List<Long> = (KCasWords.FIRST_INDEX until size).map { KCasWords.get(this, it) }

/** The two ways in which an operation is decided. */
enum class Route {
    ATTEMPT,

    /** The attempt is aborted just as a rival would abort it. */
    HELPING,
    ;

    fun steer(entries: KCasWords.Entries) {
        if (this == HELPING) {
            val op = entries as Descriptor
            check(op.decide(op.mark(), Descriptor.OPEN, Descriptor.FAILED))
        }
    }
}

fun LongArray.commit(route: Route = Route.ATTEMPT, fill: KCasWords.Entries.() -> Unit): Boolean =
    KCasWords.commit(this, 0, 0, 0, 0) { entries, _, _, _, _, _ ->
        entries.fill()
        route.steer(entries)
        true
    }

fun privateField(owner: Class<*>, name: String): Field = owner.getDeclaredField(name).apply { isAccessible = true }

internal fun descriptors(): List<Descriptor> =
    (privateField(Pool::class.java, "descriptors").get(null) as Array<*>).map { it as Descriptor }

fun descriptorsInUse(): Int = descriptors().count { it.state(it.mark()) != Descriptor.FREE }

/** Runs the body on a fresh pool, and leaves a fresh one with the former settings. */
fun <T> withPool(size: Int, spins: Int = 0, body: () -> T): T {
    val formerSize = descriptors().size
    val formerSpins = Pool.patience()
    Pool.reset(size, spins)
    try {
        return body()
    } finally {
        Pool.reset(formerSize, formerSpins)
    }
}

/** Turns a hang into a failure. No test comes near it otherwise. */
private val hangSeconds = 60L * effort

private fun <T> start(stackBytes: Long = 0, body: () -> T): FutureTask<T> =
    FutureTask(body).also { Thread(null, it, "kcas-test", stackBytes).apply { isDaemon = true }.start() }

private fun <T> FutureTask<T>.outcome(): T = try {
    get(hangSeconds, TimeUnit.SECONDS)
} catch (e: ExecutionException) {
    throw e.cause ?: e
}

fun <T> onAnotherThread(stackBytes: Long = 0, body: () -> T): T = start(stackBytes, body).outcome()

/** Starts the threads together, and returns their results or throws the first failure. */
fun <T> inParallel(threads: Int, body: (thread: Int) -> T): List<T> {
    val gate = CyclicBarrier(threads)
    val tasks = List(threads) { thread ->
        start {
            gate.await()
            body(thread)
        }
    }
    return tasks.map { it.outcome() }
}

/** How many of the objects are still reachable. */
@Suppress("ExplicitGarbageCollectionCall") // Reachability can be observed in no other way.
fun survivors(references: List<WeakReference<*>>): Int {
    repeat(10) { if (references.any { !it.refersTo(null) }) System.gc() }
    return references.count { !it.refersTo(null) }
}

/** Gives a model checker's subject a pool that nothing has used. */
fun freshPool() = Pool.reset(4, 0)

/** Rounds down, so the JVM's own few one-off allocations vanish, and an object in each call does not. */
fun bytesPerCall(call: Runnable): Long {
    val threads = ManagementFactory.getThreadMXBean() as ThreadMXBean
    val calls = 20_000
    repeat(1_000) { call.run() }
    val before = threads.currentThreadAllocatedBytes
    repeat(calls) { call.run() }
    return (threads.currentThreadAllocatedBytes - before) / calls
}
