package dev.sherwood.benchmarks.report

import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.contenders.Role
import dev.sherwood.benchmarks.measure.Basis
import dev.sherwood.benchmarks.measure.Row
import dev.sherwood.benchmarks.measure.Score
import dev.sherwood.benchmarks.measure.Target
import java.util.Locale

private val ITSELF = Estimate(1.0)

/** A target is [LEVEL] with a figure if it lies inside that figure's range. */
internal enum class Verdict(val text: String) { MET("met"), LEVEL("level"), MISSED("missed"), UNJUDGED("not judged") }

/** A measured row. A ratio is always one figure over another, so for a cost it is good when below one. */
internal class Standings(val row: Row, val scores: List<Score>, private val earlier: List<Standings> = emptyList()) {
    /** The first of our contenders, which stands for Sherwood in a summary. */
    val ours = scores.find { it.entrant.role == Role.OURS }

    private val peers = scores.filter { it.entrant.role.isPeer }

    /** Each end of its range is the best of any peer, since the second by its median may be the first in truth. */
    private val bestPeer = if (peers.isEmpty()) {
        null
    } else {
        Estimate(best(Score::median), best(Score::lowest), best(Score::highest))
    }

    fun toBestPeer(score: Score): Estimate? =
        bestPeer?.let { if (score in peers && score.median == it.value) ITSELF else Estimate(score) / it }

    fun toJdk(score: Score): Estimate? = scores.find { it.entrant.role == Role.JDK }
        ?.let { if (it === score) ITSELF else Estimate(score) / Estimate(it) }

    /** What a ratio in this row comes to. */
    fun compare(ratio: Estimate): Comparison = when {
        ratio.isTooNoisy -> Comparison.NOISY
        ratio.includesOne -> Comparison.LEVEL
        (ratio.value > 1) == row.metric.higherIsBetter -> if (row.isExact) Comparison.SMALLER else Comparison.FASTER
        else -> if (row.isExact) Comparison.LARGER else Comparison.SLOWER
    }

    /** The same, in the words of the CSV file. */
    fun standing(ratio: Estimate): String = compare(ratio).standing

    /** The targets that are set for a score, each with its verdict. */
    fun verdicts(score: Score): List<Pair<Target, Verdict>> =
        row.targets.filter { it.subject == score.entrant }.map { it to judge(score, it) }

    fun describe(target: Target): String {
        val relation = if (row.metric.higherIsBetter) "at least" else "at most"
        val bound = target.bound.fixed(3).trimEnd('0').trimEnd('.')
        return when (val basis = target.basis) {
            Basis.Absolute -> "$relation $bound ${row.metric.unit}"
            Basis.BestPeer -> "$relation $bound x best peer"
            is Basis.Rival -> "$relation $bound x ${basis.entrant.id}"
            is Basis.OwnFigureIn -> "$relation $bound x its own ${basis.rowId}"
        }
    }

    private fun judge(score: Score, target: Target): Verdict {
        val base = when (val basis = target.basis) {
            Basis.Absolute -> Estimate(1.0)
            Basis.BestPeer -> bestPeer
            is Basis.Rival -> figureOf(basis.entrant)
            is Basis.OwnFigureIn -> earlier.find { it.row.id == basis.rowId }?.figureOf(score.entrant)
        } ?: return Verdict.UNJUDGED
        val ratio = Estimate(score) / base
        val meets = listOf(ratio.lowest, ratio.highest).map {
            if (row.metric.higherIsBetter) it >= target.bound else it <= target.bound
        }
        return when {
            true !in meets -> Verdict.MISSED

            // A peer that did not run might have been the best.
            target.basis == Basis.BestPeer && somePeerIsAbsent() -> Verdict.UNJUDGED

            false in meets -> Verdict.LEVEL

            else -> Verdict.MET
        }
    }

    private fun best(figure: (Score) -> Double) =
        if (row.metric.higherIsBetter) peers.maxOf(figure) else peers.minOf(figure)

    private fun figureOf(entrant: Entrant) = scores.find { it.entrant == entrant }?.let(::Estimate)

    private fun somePeerIsAbsent() = (row.entrants - scores.map { it.entrant }.toSet()).any { it.role.isPeer }
}

/** The same digits in every locale. */
internal fun Double.fixed(decimals: Int): String = "%.${decimals}f".format(Locale.ROOT, this)

/** About three significant digits, and never an exponent. */
internal fun Double.brief(): String = fixed(listOf(100, 10).count { this < it })
