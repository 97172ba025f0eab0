package dev.sherwood.benchmarks.report

import dev.sherwood.benchmarks.paper.escaped

private const val WIDTH = 900
private const val LEFT = 370
private const val TOP = 44
private const val LINE = 22
private const val LONGEST_BAR = 340

/** Each speed row's title, with the first of our contenders as a multiple of the best peer. */
internal fun List<Standings>.leads(): List<Pair<String, Estimate>> =
    filter { it.row.metric.higherIsBetter }.mapNotNull { standings ->
        val lead = standings.ours?.let(standings::toBestPeer)
        lead?.let { standings.row.title to it }
    }

/** One bar for each lead and a line for its range, against a line at the best peer's speed. */
internal fun leadsToSvg(leads: List<Pair<String, Estimate>>): String = buildString {
    val scale = LONGEST_BAR / (leads.map { it.second.highest } + 1.0).max()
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
        val (bar, from, to) = listOf(ratio.value, ratio.lowest, ratio.highest).map { it * scale }
        appendLine("""<text x="${LEFT - 8}" y="${y + 12}" text-anchor="end">${title.escaped()}</text>""")
        val paint = """fill="${colourOf(ratio)}" opacity=".85""""
        appendLine("""<rect x="$LEFT" y="$y" width="${bar.fixed(1)}" height="16" $paint/>""")
        appendLine("""<path d="M${(LEFT + from).fixed(1)} ${y + 8}H${(LEFT + to).fixed(1)}" stroke="#222"/>""")
        appendLine("""<text x="${LEFT + LONGEST_BAR + 8}" y="${y + 12}">${ratio.toText()}</text>""")
    }
    appendLine("</svg>")
}

private fun colourOf(ratio: Estimate) = when {
    ratio.includesOne -> "#aab2bb"
    ratio.value > 1 -> "#5fb37c"
    else -> "#d9a066"
}
