package dev.sherwood.benchmarks.report

import dev.sherwood.benchmarks.contenders.Role
import dev.sherwood.benchmarks.paper.escaped

private const val WIDTH = 760
private const val LEFT = 370
private const val TOP = 44
private const val LINE = 22
private const val LONGEST_BAR = WIDTH - LEFT - 50

/** Each speed row's title, with the first of our contenders as a multiple of the best peer. */
internal fun List<Standings>.leads(): List<Pair<String, Double>> =
    filter { it.row.metric.higherIsBetter }.mapNotNull { standings ->
        standings.scores.find { it.entrant.role == Role.OURS }?.let(standings::toBestPeer)?.let {
            standings.row.title to
                it
        }
    }

/** One bar for each lead, against a line at the best peer's speed. */
internal fun leadsToSvg(leads: List<Pair<String, Double>>): String = buildString {
    val scale = LONGEST_BAR / (leads.map { it.second } + 1.0).max()
    val height = TOP + LINE * leads.size + 10
    val level = (LEFT + scale).fixed(1)
    appendLine("""<svg xmlns="http://www.w3.org/2000/svg" width="$WIDTH" height="$height" font-family="sans-serif" """)
    appendLine("""font-size="13"><rect width="100%" height="100%" fill="white"/>""")
    appendLine("""<text x="10" y="20" font-weight="bold">Speed as a multiple of the best peer's</text>""")
    appendLine("""<text x="$level" y="${TOP - 10}" text-anchor="middle">best peer</text>""")
    appendLine("""<path d="M$level ${TOP - 6}V${height - 8}" stroke="#555"/>""")
    for ((i, lead) in leads.withIndex()) {
        val (title, ratio) = lead
        val y = TOP + LINE * i
        val colour = if (ratio >= 1) "#5fb37c" else "#d9a066"
        appendLine("""<text x="${LEFT - 8}" y="${y + 12}" text-anchor="end">${title.escaped()}</text>""")
        appendLine(
            """<rect x="$LEFT" y="$y" width="${(ratio * scale).fixed(1)}" height="16" fill="$colour" opacity=".85"/>""",
        )
        appendLine("""<text x="${WIDTH - 42}" y="${y + 12}">${ratio.fixed(2)}</text>""")
    }
    appendLine("</svg>")
}
