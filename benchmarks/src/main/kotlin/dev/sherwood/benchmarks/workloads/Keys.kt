package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.KeySet

/** The number of keys in a call to a bulk operation. */
internal const val BATCH = 1024

/**
 * The key with a given index. Each step is a bijection on 63 bits, so distinct indexes give distinct keys, none is
 * negative (BookKeeper refuses those), and no table's hash function finds a pattern to profit from.
 */
internal fun keyAt(index: Long): Long {
    val spread = (index + 1) * 0x2545F4914F6CDD1DL and Long.MAX_VALUE
    val mixed = (spread xor (spread ushr 31)) * 0x5851F42D4C957F2DL and Long.MAX_VALUE
    return mixed xor (mixed ushr 32)
}

/**
 * The draw after [draw], by Knuth's 64-bit linear congruential generator: one multiplication, and no memory. Its low
 * bits are poor, so [keyOf] takes the top 32 and [choiceOf] the next 16.
 */
internal fun nextDraw(draw: Long): Long = draw * 6364136223846793005L + 1442695040888963407L

/** One of the first [space] keys, each as likely as another. */
internal fun keyOf(draw: Long, space: Int): Long = keyAt(indexOf(draw, space))

internal fun indexOf(draw: Long, space: Int): Long = (draw ushr 32) * space ushr 32

/** The number of values that [choiceOf] takes. */
internal const val CHOICES = 1 shl 16

internal fun choiceOf(draw: Long): Int = draw.toInt() ushr 16

/** Adds the first [count] keys in batches, which the crew's threads share, and returns how many were absent. */
internal fun KeySet.fill(count: Int, crew: Crew): Long {
    val batches = Batches(count)
    return crew.onEachThread {
        val keys = LongArray(BATCH)
        batches.sumOf { from, to ->
            for (i in from until to) keys[i - from] = keyAt(i.toLong())
            addAll(keys, 0, to - from)
        }
    }.sum()
}
