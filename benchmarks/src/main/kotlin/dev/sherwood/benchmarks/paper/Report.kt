package dev.sherwood.benchmarks.paper

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.report.fixed
import dev.sherwood.benchmarks.workloads.Limit

/** In the order of [PAPER_ENTRANTS]: greens for ours, strong colours for the paper's, and quiet ones for the rest. */
private val COLOURS =
    listOf("#00794d", "#6cc644", "#111111", "#d55e00", "#cc79a7", "#0072b2", "#a08c6a", "#e6b800", "#7fc4e8", "#aaaaaa")

private const val STYLE = "body{font:15px/1.45 system-ui,sans-serif;max-width:1080px;margin:2em auto;padding:0 1em;" +
    "color:#222;background:#fff}svg{max-width:100%}table{border-collapse:collapse}td,th{padding:3px 12px;" +
    "text-align:right;border-bottom:1px solid #ddd}td:first-child,th:first-child{text-align:left}" +
    ".key{display:inline-block;margin-right:1.2em}.key b{display:inline-block;width:12px;height:12px;margin-right:5px}"

/** The paper's figures, from as many cells as have been measured. */
internal class Report(private val results: Results) {
    private val cells = results.cells.keys.filter { it.contender != Limit.LIMIT.id }
    private val entrants = PAPER_ENTRANTS.filter { entrant -> results.cells.keys.any { it.contender == entrant.id } }
    private val tables = entrants - Limit.LIMIT
    private val configurations = cells.map { it.load to it.updates }.distinct()
    private val headings = configurations.map { (load, updates) -> "$load% / $updates%" }
    private val loads = cells.map { it.load }.distinct().sorted()
    private val threads = cells.map { it.threads }.distinct().sorted()

    private fun figure(entrant: Entrant, at: Pair<Int, Int>, threads: Int, figure: Figure = Figure.MEDIAN): Double? {
        val (load, updates) = if (entrant == Limit.LIMIT) 0 to 0 else at
        return results.cells[Cell(entrant.id, load, updates, threads)]?.get(figure)
    }

    private fun toPaper(entrant: Entrant, figure: Figure) = configurations.map { at ->
        figure(Contender.PAPER, at, 1, figure)?.let { figure(entrant, at, 1, figure)?.div(it) }
    }

    /** The better of our sets over the best of the paper's rivals, if all five were measured. */
    private fun lead(at: Pair<Int, Int>, threads: Int, ours: Figure = Figure.MEDIAN, theirs: Figure = ours): Double? {
        val (first, second) = listOf(Contender.held to ours, PAPER_RIVALS to theirs).map { (side, which) ->
            side.map { figure(it, at, threads, which) ?: return null }.max()
        }
        return first / second
    }

    fun summary(): String {
        fun leads(ours: Figure, theirs: Figure) =
            configurations.flatMap { at -> threads.mapNotNull { lead(at, it, ours, theirs) } }
        val medians = leads(Figure.MEDIAN, Figure.MEDIAN)
        if (medians.isEmpty()) return "no cell has both of our sets and all three of the paper's rivals"
        val ahead = leads(Figure.LOWEST, Figure.HIGHEST).count { it > 1 }
        val behind = leads(Figure.HIGHEST, Figure.LOWEST).count { it < 1 }
        return "the better of our sets is ${medians.min().fixed(2)} to ${medians.max().fixed(2)} times the best of " +
            "the paper's rivals: ahead in $ahead cells, behind in $behind, " +
            "and within the spread in ${medians.size - ahead - behind}"
    }

    fun toHtml() = buildString {
        append("<!doctype html><html lang='en'><meta charset='utf-8'>")
        append("<meta name='viewport' content='width=device-width'>")
        append("<title>Concurrent Robin Hood Hashing on the JVM</title><style>$STYLE</style>")
        append("<h1>Concurrent Robin Hood Hashing on the JVM</h1><p>Section 4 of Kelly, Pearlmutter and Maguire ")
        append("(OPODIS 2018), repeated. Figures are medians; results.csv has their spread. Load is the share of ")
        append("the key space that is present. It is also the fullness of each table but the three libraries', ")
        append("which size themselves.</p>")
        append("<p>${results.settings.entries.joinToString("; ") { "${it.key}: ${it.value}" }.escaped()}</p>")
        if (cells.isNotEmpty()) {
            speeds()
            surveys()
        }
        append("</html>\n")
    }

    private fun StringBuilder.speeds() {
        append("<h2>Single-core speed</h2><p>From the cells with one thread, against the paper's table.</p>")
        append(legend(tables))
        val relative = tables.map { series(it, toPaper(it, Figure.MEDIAN)) }
        append(Plot("Relative to K-CAS Robin Hood", "load / updates", headings, relative, 1040).bars())
        append("<h2>Throughput, in operations a microsecond</h2>${legend(tables)}")
        for (at in configurations) {
            val lines = tables.map { entrant -> series(entrant, threads.map { figure(entrant, at, it) }) }
            val title = "${at.first}% load, ${at.second}% updates"
            append(Plot(title, "threads", threads.map { "$it" }, lines, 520).lines())
        }
        val limits = listOf(Limit.LIMIT.label to threads.map { figure(Limit.LIMIT, 0 to 0, it) })
        append(table("threads", threads.map { "$it" }, limits))
        append("<h2>Against the paper's rivals</h2><p>${summary().replaceFirstChar(Char::uppercase)}.</p>")
        append(table("threads", headings, threads.map { count -> "$count" to configurations.map { lead(it, count) } }))
    }

    private fun StringBuilder.surveys() {
        val byLoad = mapOf(
            Figure.PROBE_LENGTH to "Slots or nodes compared by a lookup that hits",
            Figure.BYTES_PER_KEY to "Bytes a key",
        )
        for ((figure, title) in byLoad) {
            val rows = tables.map { table ->
                table.label to loads.map { figure(table, it to SURVEYED_UPDATES, 1, figure) }
            }
            append("<h2>$title</h2><p>From the cells with one thread, $SURVEYED_UPDATES% updates and no drift.</p>")
            append(table("load", loads.map { "$it%" }, rows))
        }
        val finalLoads = tables.map { table ->
            table.label to configurations.map { figure(table, it, threads.last(), Figure.FINAL_LOAD) }
        }
        append("<h2>Load at the end, in percent (threads: ${threads.last()})</h2>")
        append(table("load / updates", headings, finalLoads))
        append("<h2>Cache misses, relative to K-CAS Robin Hood</h2>")
        if (results.cells.values.any { Figure.CACHE_MISSES_PER_OP in it }) {
            val misses = tables.map { it.label to toPaper(it, Figure.CACHE_MISSES_PER_OP) }
            append(table("load / updates", headings, misses))
        } else {
            append("<p>Not measured: that takes Linux's perf, a machine with hardware counters, and one thread.</p>")
        }
    }

    private fun series(entrant: Entrant, values: List<Double?>) =
        Series(entrant.label, COLOURS[PAPER_ENTRANTS.indexOf(entrant)], values)

    private fun legend(shown: List<Entrant>) = shown.map { series(it, emptyList()) }.joinToString("", "<p>", "</p>") {
        "<span class='key'><b style='background:${it.colour}'></b>${it.label.escaped()}</span>"
    }

    private fun table(corner: String, columns: List<String>, rows: List<Pair<String, List<Double?>>>) = buildString {
        append("<table><tr><th>$corner</th>${columns.joinToString("") { "<th>$it</th>" }}</tr>")
        for ((label, values) in rows.filter { row -> row.second.any { it != null } }) {
            val figures = values.joinToString("") { "<td>${it?.fixed(2) ?: "-"}</td>" }
            append("<tr><td>${label.escaped()}</td>$figures</tr>")
        }
        append("</table>")
    }
}
