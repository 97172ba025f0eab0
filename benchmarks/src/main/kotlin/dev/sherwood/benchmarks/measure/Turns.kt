package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.Entrant

/**
 * Scores each entrant over so many [rounds], in each of which [measure] gives it a new JVM. Every second round runs in
 * reverse, so that neither a drift of the machine nor the better memory that a later JVM often gets favours anyone.
 *
 * JVMs differ more than iterations do, so a sample is a JVM's median. Only a lone JVM's samples are its iterations.
 */
internal fun takeTurns(entrants: List<Entrant>, rounds: Int, measure: (Entrant) -> Score): List<Score> {
    val order = (0 until rounds).flatMap { if (it % 2 == 0) entrants else entrants.asReversed() }
    return order.groupBy({ it }, measure).map { (entrant, jvms) ->
        jvms.singleOrNull() ?: Score(entrant, jvms.map { it.median })
    }
}
