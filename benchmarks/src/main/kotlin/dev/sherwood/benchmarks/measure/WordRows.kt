package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.WordContender
import dev.sherwood.benchmarks.workloads.WordBenchmark

/** The rows of `kcas`, with their targets. */
internal object WordRows {
    private const val FEW = 16
    private const val MANY = 1 shl 20

    val full = listOf(FEW, MANY).flatMap { words ->
        listOf(2, 4, 8, 16).flatMap { k -> listOf(1, 2, 16).map { threads -> row(words, k, threads) } }
    }

    val quick = full.filter { it.id in setOf("few-k2-t1", "few-k4-t2", "many-k2-t2", "many-k4-t2") }

    private fun id(words: Int, k: Int, threads: Int) = "${if (words == FEW) "few" else "many"}-k$k-t$threads"

    private fun row(words: Int, k: Int, threads: Int) = Row(
        id(words, k, threads),
        "$k of $words words, threads: $threads",
        WordBenchmark::class,
        Metric.THROUGHPUT,
        mapOf("words" to words, "k" to k),
        listOfNotNull(
            2.0 to Basis.Rival(WordContender.MULTIVERSE),
            (1 / 1.5 to Basis.Rival(WordContender.BARE)).takeIf { words == FEW && threads == 1 },
            (1.0 to Basis.Rival(WordContender.LOCK)).takeIf { words == MANY && threads == 2 && k <= 4 },
            (0.6 to Basis.OwnFigureIn(id(words, k, 2))).takeIf { threads == 16 },
        ).map { (bound, basis) -> Target(bound, basis, WordContender.KCAS) },
        threads,
        WordContender.entries,
    )
}
