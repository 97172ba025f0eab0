package dev.sherwood.coroutines.internal

import dev.sherwood.robinhood.internal.bulk.Router

/** A few milliseconds of work. Its array is so large that the collector does not copy it. */
private const val LONGEST_SLICE = (1 shl 19) - 8

/** Lanes fall a little unevenly, which should not take one over the size of a batch. */
private const val LONGEST_LANE = LARGEST_BATCH / 16 * 15

private const val MOST_LANES = 1 shl 12

/**
 * A range of an array, dealt by hash into batches that share no segment. So no two workers write one cache line, and a
 * batch has all of the range's keys for its segments, which can then be merged.
 *
 * Workers first sort a slice each by lane. A batch is then one lane's keys from every slice.
 */
internal class Deal(
    private val router: Router,
    private val batching: Batching,
    private val keys: LongArray,
    private val range: IntRange,
) {
    private val size = range.last + 1 - range.first

    private val lanes = minOf(MOST_LANES, (2 * piecesOf(size, LONGEST_LANE) - 1).takeHighestOneBit())
    private val sliceSize = piecesOf(size, batching.parallelism.coerceIn(2, lanes)).coerceAtMost(LONGEST_SLICE)
    private val slices = arrayOfNulls<Slice>(piecesOf(size, sliceSize))

    private inner class Slice(from: Int, to: Int) {
        /** Where each lane starts, and where the last ends. */
        val starts = IntArray(lanes + 1)
        val sorted = LongArray(to - from)

        init {
            for (i in from until to) starts[router.lane(keys[i], lanes) + 1]++
            for (lane in 0 until lanes) starts[lane + 1] += starts[lane]
            val next = starts.copyOf()
            for (i in from until to) sorted[next[router.lane(keys[i], lanes)]++] = keys[i]
        }

        fun sizeOf(lane: Int) = starts[lane + 1] - starts[lane]
    }

    /** A lane's keys from the [skipped] on. A lane that one key floods takes several batches. */
    private class Share(val lane: Int, val skipped: Int, val size: Int)

    /** Passes every key of the range to [add], a batch at a time. */
    suspend fun run(add: (LongArray) -> Unit) {
        batching.forEach(slices.size) {
            val from = range.first + it * sliceSize
            slices[it] = Slice(from, from + minOf(sliceSize, range.last + 1 - from))
        }
        val sorted = slices.filterNotNull()
        val shares = (0 until lanes).flatMap { lane ->
            val total = sorted.sumOf { it.sizeOf(lane) }
            (0 until total step LARGEST_BATCH).map { Share(lane, it, minOf(LARGEST_BATCH, total - it)) }
        }
        batching.forEach(shares.size) { add(gather(sorted, shares[it])) }
    }

    private fun gather(sorted: List<Slice>, share: Share): LongArray {
        val batch = LongArray(share.size)
        var filled = -share.skipped
        for (slice in sorted) {
            val start = slice.starts[share.lane] + maxOf(0, -filled)
            val end = slice.starts[share.lane] + minOf(slice.sizeOf(share.lane), share.size - filled)
            if (start < end) slice.sorted.copyInto(batch, maxOf(0, filled), start, end)
            filled += slice.sizeOf(share.lane)
        }
        return batch
    }
}
