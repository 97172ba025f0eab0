package dev.sherwood.benchmarks.report

private const val HEADER =
    "row,workload,contender,unit,median,lowest,highest,samples,to_best_peer,to_jdk,targets,verdicts,platform"

/** One line for each contender in each row. */
internal fun List<Standings>.toCsv(): String = buildString {
    appendLine(HEADER)
    for (standings in this@toCsv) {
        for (score in standings.scores) {
            val verdicts = standings.verdicts(score)
            val cells = listOf(standings.row.id, standings.row.title, score.entrant.id, standings.row.metric.unit) +
                listOf(score.median, score.lowest, score.highest).map { it.fixed(3) } +
                score.count.toString() +
                listOf(standings.toBestPeer(score), standings.toJdk(score)).map { it?.fixed(3).orEmpty() } +
                verdicts.joinToString("; ") { (target, _) -> standings.describe(target) } +
                verdicts.joinToString("; ") { (_, verdict) -> verdict.text } +
                platform()
            appendLine(cells.joinToString(",", transform = ::quoted))
        }
    }
}

private fun quoted(cell: String) = if (cell.any { it in ",\"\n" }) "\"${cell.replace("\"", "\"\"")}\"" else cell
