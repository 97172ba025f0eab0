package dev.sherwood.coroutines

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.RobinHoodLongSet
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import kotlin.coroutines.CoroutineContext
import kotlin.time.Duration.Companion.minutes

/** Picks the size of a run: CI takes the [full] one, and a plain build the [quick] one. */
fun depth(quick: Int, full: Int) = if (java.lang.Boolean.getBoolean("sherwood.everyRace")) full else quick

fun keysBelow(count: Int) = LongArray(count) { it.toLong() }

fun ConcurrentLongSet.sorted() = toArray().sorted()

fun channelOf(keys: LongArray, cause: Throwable? = null) = Channel<Long>(Channel.UNLIMITED).apply {
    keys.forEach(::trySend)
    close(cause)
}

/** Real threads and real time. The limit only turns a hang into a failure. */
fun onRealThreads(body: suspend CoroutineScope.() -> Unit) = runBlocking { withTimeout(2.minutes, body) }

/** Calls back before each bulk add, and refuses a single one. */
class WatchedSet(
    private val inner: ConcurrentLongSet = RobinHoodLongSet(),
    private val beforeBatch: (size: Int) -> Unit,
) : ConcurrentLongSet by inner {
    override fun add(key: Long) = error("keys must go through the bulk path")

    override fun addAll(keys: LongArray, from: Int, to: Int): Int {
        beforeBatch(to - from)
        return inner.addAll(keys, from, to)
    }
}

object NoDispatch : CoroutineDispatcher() {
    override fun dispatch(context: CoroutineContext, block: Runnable) = error("a dispatch was made")
}

/** Runs nothing until it is told to. For one thread. */
class HeldDispatcher : CoroutineDispatcher() {
    private val tasks = ArrayDeque<Runnable>()

    override fun dispatch(context: CoroutineContext, block: Runnable) = tasks.addLast(block)

    fun release() = generateSequence(tasks::removeFirstOrNull).forEach(Runnable::run)
}

/** The two ways to ingest a flow, which share a contract. */
enum class FlowForm {
    KEYS,
    BATCHES,
    ;

    suspend fun ingest(
        set: ConcurrentLongSet,
        keys: Flow<Long>,
        context: CoroutineContext,
        batchSize: Int = 100,
        parallelism: Int = PARALLELISM,
    ) = when (this) {
        KEYS -> set.ingest(keys, parallelism, batchSize, context)
        BATCHES -> set.ingestBatches(keys.map { longArrayOf(it) }, parallelism, batchSize, context)
    }
}

const val PARALLELISM = 3
