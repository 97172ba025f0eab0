package dev.sherwood.benchmarks.report

import dev.sherwood.benchmarks.contenders.Role

/**
 * How one figure compares with another. [LEVEL] means that their ranges overlap, and [NOISY] that they are wide too.
 */
internal enum class Comparison(val standing: String, val preposition: String = "than") {
    FASTER("ahead"),
    SMALLER("ahead"),
    LEVEL("level", "with"),
    SLOWER("behind"),
    LARGER("behind"),
    NOISY("noisy", "from"),
    ;

    val word: String get() = if (this == NOISY) "too noisy to tell" else name.lowercase()
}

/** What a row comes to, for a reader who wants one sentence. */
internal class Outcome(private val ours: String, val comparison: Comparison, private val rival: String) {
    fun toText() = "$ours is ${comparison.word} ${comparison.preposition} $rival"
}

/** The first of our contenders against the best peer or, in a row with no peer, against its first control. */
internal fun Standings.outcome(): Outcome? {
    if (ours == null) return null
    val control = scores.find { it.entrant.role == Role.CONTROL }
    val against = toBestPeer(ours)?.let { it to "the best peer" }
        ?: control?.let { Estimate(ours) / Estimate(it) to it.entrant.label }
    return against?.let { (ratio, rival) -> Outcome(ours.entrant.label, compare(ratio), rival) }
}

/** The rows, grouped by their outcomes. */
internal fun List<Standings>.summary(): String {
    val rows = mapNotNull { standings -> standings.outcome()?.let { it.comparison to standings.row.id } }
    val parts = rows.groupBy({ it.first }, { it.second }).toSortedMap().map { (comparison, ids) ->
        "${comparison.word} in ${ids.joinToString()}"
    }
    return if (parts.isEmpty()) "no row compares Sherwood with another" else "Sherwood is ${parts.joinToString("; ")}"
}
