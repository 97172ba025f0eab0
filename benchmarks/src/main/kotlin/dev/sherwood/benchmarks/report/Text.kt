package dev.sherwood.benchmarks.report

/** The JVM and the machine, without which a figure means little. */
internal fun platform(): String = "${System.getProperty("java.vm.name")} ${Runtime.version()} on " +
    "${Runtime.getRuntime().availableProcessors()} cores (${System.getProperty("os.arch")})"

/** A row as a table for the terminal, with its outcome below it, and if asked a line for each target. */
internal fun Standings.toText(withTargets: Boolean = false): String {
    val header = listOf("", row.metric.unit, "range", "x best peer", "x jdk")
    val body = scores.map {
        listOf(
            it.entrant.label,
            it.median.brief(),
            if (it.count > 1) "${it.lowest.brief()}-${it.highest.brief()}" else "-",
            toBestPeer(it)?.toText() ?: "-",
            toJdk(it)?.toText() ?: "-",
        )
    }
    val judged = if (withTargets) scores.flatMap(::verdicts) else emptyList()
    val targets = judged.map { (target, verdict) ->
        "target for ${target.subject.label}, ${describe(target)}: ${verdict.text}"
    }
    val lines = (aligned(listOf(header) + body) + listOfNotNull(outcome()?.toText()) + targets).map { "  $it" }
    return (listOf("${row.id}: ${row.title} (${direction()})") + lines).joinToString("\n")
}

/** A ratio with its range, such as `1.04 (0.97-1.12) level`. */
internal fun Estimate.toText(): String = when {
    isTooNoisy -> "${withRange()} too noisy"
    hasRange -> withRange() + if (includesOne) " level" else ""
    else -> value.fixed(2)
}

private fun Estimate.withRange() = "${value.fixed(2)} (${lowest.fixed(2)}-${highest.fixed(2)})"

internal fun Standings.direction(): String = if (row.metric.higherIsBetter) "higher is better" else "lower is better"

/** How many targets had each verdict, and in which rows they were not met. */
internal fun List<Standings>.targetSummary(): String {
    val outcomes = flatMap { standings ->
        standings.scores.flatMap(standings::verdicts).map { (_, verdict) -> verdict to standings.row.id }
    }
    val parts = outcomes.groupBy({ it.first }, { it.second }).toSortedMap().map { (verdict, rows) ->
        "${rows.size} ${verdict.text}" + if (verdict == Verdict.MET) "" else " (${rows.distinct().joinToString()})"
    }
    return "targets: " + parts.joinToString().ifEmpty { "none for these contenders" }
}

/** The first column to the left and the figures to the right, wide enough that successive tables line up. */
private fun aligned(table: List<List<String>>): List<String> {
    val widths = table.first().indices.map { column -> maxOf(11, table.maxOf { it[column].length }) }
    return table.map { cells ->
        cells.mapIndexed { i, cell -> if (i == 0) cell.padEnd(widths[i]) else cell.padStart(widths[i]) }
            .joinToString("  ")
    }
}
