package dev.sherwood.coroutines.internal

import dev.sherwood.robinhood.internal.bulk.Router

/** With full lanes a backlog holds 2^20 keys, or 8 MB. */
private const val LANES = 16

/** Batches that wait beside a hopper's open one. */
internal interface Lanes<A> {
    val lanes: Array<Batch<A>>

    /** Takes all of a batch's keys, unless a lane might overflow. If it throws, it has taken none. */
    fun absorb(batch: Batch<A>): Boolean
}

/**
 * The keys by which a source is ahead of its workers, in lanes by hash. A lane's keys share their segments with no
 * other lane's, so workers do not trade cache lines, and a long lane can be merged. Its owner's lock guards it.
 */
internal class Backlog(private val router: Router) : Lanes<LongArray> {
    override val lanes = Array<Batch<LongArray>>(LANES) { LongBatch() }

    override fun absorb(batch: Batch<LongArray>): Boolean {
        if (!reserve(batch.size)) return false
        for (i in 0 until batch.size) {
            val lane = lanes[router.lane(batch.keys[i], LANES)]
            lane.keys[lane.size++] = batch.keys[i]
        }
        batch.size = 0
        return true
    }

    /**
     * Makes room in every lane, if the heap has it. An ingest may last for ever, so it holds a loan only while it
     * allocates. The lanes then count as used heap, and shrink again if that runs short.
     */
    private fun reserve(more: Int): Boolean = router.scratch().use { scratch ->
        val limit = scratch.borrowForCopy(LANES * LARGEST_BATCH) / LANES
        for (lane in lanes) if (lane.size == 0 && lane.keys.size > 2 * limit) lane.keys = LongArray(0)
        val fits = lanes.all { it.size + more <= limit }
        if (fits) for (lane in lanes) lane.reserve(more, limit)
        fits
    }
}
