package dev.sherwood.benchmarks.report

private const val HEADER =
    "row,workload,contender,unit,median,lowest,highest,samples,to_best_peer,to_jdk,targets,verdicts,platform," +
        "to_best_peer_lowest,to_best_peer_highest,against_best_peer,to_jdk_lowest,to_jdk_highest,against_jdk"

/** One line for each contender in each row. */
internal fun List<Standings>.toCsv(): String = buildString {
    appendLine(HEADER)
    for (standings in this@toCsv) {
        for (score in standings.scores) {
            val verdicts = standings.verdicts(score)
            val ratios = listOf(standings.toBestPeer(score), standings.toJdk(score))
            val cells = listOf(standings.row.id, standings.row.title, score.entrant.id, standings.row.metric.unit) +
                listOf(score.median, score.lowest, score.highest).map { it.fixed(3) } +
                score.count.toString() +
                ratios.map { it?.value?.fixed(3).orEmpty() } +
                verdicts.joinToString("; ") { (target, _) -> standings.describe(target) } +
                verdicts.joinToString("; ") { (_, verdict) -> verdict.text } +
                platform() +
                ratios.flatMap(standings::rangeCells)
            appendLine(cells.joinToString(",", transform = ::quoted))
        }
    }
}

private fun Standings.rangeCells(ratio: Estimate?) =
    listOf(ratio?.lowest?.fixed(3), ratio?.highest?.fixed(3), ratio?.let(::standing)).map { it.orEmpty() }

private fun quoted(cell: String) = if (cell.any { it in ",\"\n" }) "\"${cell.replace("\"", "\"\"")}\"" else cell
