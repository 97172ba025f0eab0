package dev.sherwood.coroutines.internal

import dev.sherwood.coroutines.IngestResult
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield

/** This many keys cost less than waking a worker does. */
private const val INLINE_KEYS = 256

/** A source that is gathering a backlog yields after this long, if that comes before the largest batch. */
private const val TURN_NANOS = 1_000_000

/**
 * Carries keys from one source to the workers that add them.
 *
 * The source fills one open batch. A free worker takes that batch however little it holds, so a slow source's keys
 * never wait, and a fast source's batches fill while the workers are busy. A full batch moves to the [Backlog], if the
 * call has one and that has room, and otherwise the source suspends. Workers take the open batch and the backlog's
 * lanes in turn.
 *
 * Invariant: a key that has been put is in just one place: the sink, a waiting batch, or a worker that will add it
 * before it next suspends. So once the workers have ended, in whatever way, adding the waiting batches loses and
 * repeats nothing.
 */
internal class Hopper<A>(
    private val sink: Sink<A>,
    private val newBatch: () -> Batch<A>,
    private val batching: Batching,
    private val progress: Progress,
    private val backlog: Lanes<A>?,
) {
    private val lock = Any()
    private var open = newBatch()
    private val lanes = backlog?.lanes ?: emptyArray()

    /** The lane whose turn it is. The open batch's turn follows the last lane's. */
    private var turn = 0
    private val opened = Channel<Unit>(Channel.CONFLATED)
    private val taken = Channel<Unit>(Channel.CONFLATED)

    // The source's alone.
    private lateinit var crew: Crew
    private val pacer = Pacer(batching.batchSize)
    private var inlineKeys = minOf(INLINE_KEYS, batching.batchSize)
    private var isFull = false
    private var lastYield = System.nanoTime()
    private var batchesSinceYield = 0

    /** Runs a [source] that calls [put], and returns when all its keys are in the sink. */
    suspend fun run(source: suspend (Hopper<A>) -> Unit): IngestResult {
        // The source's failure is kept out of the scope, where it would cancel the workers, and could be copied.
        var ofSource: Throwable? = null
        val ofScope = runCatching {
            coroutineScope {
                crew = Crew(this, batching) { work() }
                ensureActive()
                ofSource = runCatching { source(this@Hopper) }.exceptionOrNull()
                opened.close()
                crew.await()
            }
        }.exceptionOrNull()
        val ofRest = drain()
        val failures = (listOfNotNull(ofSource, ofScope) + ofRest).filter { it !is CancellationException }
            .map(progress::originalOf)
        val failure = failures.firstOrNull() ?: progress.originalOf(ofScope ?: ofSource ?: return progress.totals)
        // One exception may arrive by several routes, and cannot suppress itself.
        for (other in failures) {
            if (other !== failure && failure.suppressed.none { it === other }) failure.addSuppressed(other)
        }
        throw failure
    }

    /**
     * Adds what the workers have left, and returns the failures. A backlog is too long to add on the caller's thread.
     */
    private suspend fun drain(): List<Throwable> {
        val failures = mutableListOf<Throwable>()
        fun empty(batch: Batch<A>) {
            runCatching { add(batch) }.onFailure(failures::add)
            batch.clear()
        }
        if (lanes.any { it.size > 0 }) {
            // If the dispatcher refuses the work, the caller does it after all.
            runCatching {
                withContext(batching.context + NonCancellable) { for (lane in lanes) empty(lane).also { yield() } }
            }
        }
        (lanes + open).forEach(::empty)
        return failures
    }

    /** Takes the one key of an array before it suspends, so cancellation cannot lose it. */
    suspend fun putOne(single: A) {
        // There is room unless the source cut the last pause short, with a timeout of its own, and has carried on.
        if (accept(single, 0, 1) == 0) progress.record(1, sink.addAll(single, 0, 1))
        if (pacer.isDueAfter(1) or isFull) pause()
    }

    suspend fun put(keys: A, size: Int) {
        var from = 0
        do {
            val count = accept(keys, from, size)
            from += count
            if (pacer.isDueAfter(count) or isFull) pause()
        } while (from < size)
    }

    /** Takes as many keys as there is room for, and returns how many. */
    private fun accept(keys: A, from: Int, to: Int): Int {
        val offered = to - from
        if (offered <= inlineKeys) {
            inlineKeys -= offered
            if (offered > 0) progress.record(offered, sink.addAll(keys, from, to))
            return offered
        }
        inlineKeys = 0
        val before: Int
        val count: Int
        synchronized(lock) {
            val batch = open
            before = batch.size
            count = minOf(offered, batch.room(batching.batchSize))
            batch.reserve(count, batching.batchSize)
            batch.append(keys, from, count)
            isFull = batch.room(batching.batchSize) == 0
        }
        if (before == 0) summonWorker()
        return count
    }

    private fun summonWorker() {
        opened.trySend(Unit)
        crew.hireIfNoneIsFree()
    }

    private suspend fun pause() {
        // Where the source shares a thread with its workers, it could never get ahead if it yielded to them each time.
        val isDue = backlog == null || ++batchesSinceYield * batching.batchSize >= LARGEST_BATCH ||
            System.nanoTime() - lastYield > TURN_NANOS
        if (isDue) {
            yield()
            batchesSinceYield = 0
            lastYield = System.nanoTime()
        }
        currentCoroutineContext().ensureActive()
        while (isFull && !makeRoom()) taken.receive()
        isFull = false
    }

    private fun makeRoom() = synchronized(lock) { open.room(batching.batchSize) > 0 || backlog?.absorb(open) == true }

    private fun hasBacklog() = backlog != null && synchronized(lock) { open.size > 0 || lanes.any { it.size > 0 } }

    /** Swaps an [empty] batch for the one whose turn it is. */
    private fun take(empty: Batch<A>): Batch<A> = synchronized(lock) {
        repeat(lanes.size + 1) {
            val lane = turn
            turn = (lane + 1) % (lanes.size + 1)
            if (lane < lanes.size && lanes[lane].size > 0) return lanes[lane].also { lanes[lane] = empty }
            if (lane == lanes.size && open.size > 0) return open.also { open = empty }
        }
        empty
    }

    private fun add(batch: Batch<A>) {
        if (batch.size > 0) progress.record(batch.size, sink.addAll(batch.keys, 0, batch.size))
    }

    private suspend fun Crew.work() {
        var batch = newBatch()
        while (hasBacklog() || opened.receiveCatching().isSuccess) {
            // Busy before it takes the batch, so that the source never counts on this worker for the next one.
            busy {
                batch = take(batch)
                taken.trySend(Unit)
                try {
                    if (hasBacklog()) summonWorker()
                } finally {
                    add(batch)
                }
            }
            batch.clear()
            yield()
        }
    }
}
