package dev.sherwood.benchmarks.report

import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.contenders.Role
import dev.sherwood.benchmarks.measure.Basis
import dev.sherwood.benchmarks.measure.Row
import dev.sherwood.benchmarks.measure.Score
import dev.sherwood.benchmarks.measure.Target
import java.util.Locale

internal enum class Verdict(val text: String) { MET("met"), MISSED("missed"), UNJUDGED("not judged") }

/** A measured row. A ratio is always one figure over another, so for a cost it is good when below one. */
internal class Standings(val row: Row, val scores: List<Score>, private val earlier: List<Standings> = emptyList()) {
    private val bestPeer = scores.filter { it.entrant.role.isPeer }.map { it.median }
        .let { if (row.metric.higherIsBetter) it.maxOrNull() else it.minOrNull() }

    fun toBestPeer(score: Score): Double? = bestPeer?.let { score.median / it }

    fun toJdk(score: Score): Double? = scores.find { it.entrant.role == Role.JDK }?.let { score.median / it.median }

    /** The targets that are set for a score, each with its verdict. */
    fun verdicts(score: Score): List<Pair<Target, Verdict>> =
        row.targets.filter { it.subject == score.entrant }.map { it to judge(score, it) }

    fun describe(target: Target): String {
        val relation = if (row.metric.higherIsBetter) "at least" else "at most"
        val bound = target.bound.fixed(2).trimEnd('0').trimEnd('.')
        return when (val basis = target.basis) {
            Basis.Absolute -> "$relation $bound ${row.metric.unit}"
            Basis.BestPeer -> "$relation $bound x best peer"
            is Basis.Rival -> "$relation $bound x ${basis.entrant.id}"
            is Basis.OwnFigureIn -> "$relation $bound x its own ${basis.rowId}"
        }
    }

    private fun judge(score: Score, target: Target): Verdict {
        val base = when (val basis = target.basis) {
            Basis.Absolute -> 1.0
            Basis.BestPeer -> bestPeer
            is Basis.Rival -> figureOf(basis.entrant)
            is Basis.OwnFigureIn -> earlier.find { it.row.id == basis.rowId }?.figureOf(score.entrant)
        } ?: return Verdict.UNJUDGED
        val limit = target.bound * base
        val met = if (row.metric.higherIsBetter) score.median >= limit else score.median <= limit
        return when {
            !met -> Verdict.MISSED

            // A peer that did not run might have been the best.
            target.basis == Basis.BestPeer && somePeerIsAbsent() -> Verdict.UNJUDGED

            else -> Verdict.MET
        }
    }

    private fun figureOf(entrant: Entrant) = scores.find { it.entrant == entrant }?.median

    private fun somePeerIsAbsent() = (row.entrants - scores.map { it.entrant }.toSet()).any { it.role.isPeer }
}

/** The same digits in every locale. */
internal fun Double.fixed(decimals: Int): String = "%.${decimals}f".format(Locale.ROOT, this)

/** About three significant digits, and never an exponent. */
internal fun Double.brief(): String = fixed(listOf(100, 10).count { this < it })
