package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.measure.EventRows
import dev.sherwood.benchmarks.measure.IngestRows
import dev.sherwood.benchmarks.measure.MapRows
import dev.sherwood.benchmarks.measure.RaceRows
import dev.sherwood.benchmarks.measure.Row
import dev.sherwood.benchmarks.measure.TextRows
import dev.sherwood.benchmarks.measure.WordRows
import dev.sherwood.benchmarks.report.leads
import dev.sherwood.benchmarks.report.leadsToSvg
import dev.sherwood.benchmarks.report.summary
import dev.sherwood.benchmarks.report.targetSummary
import dev.sherwood.benchmarks.report.toChart
import dev.sherwood.benchmarks.report.toCsv
import picocli.CommandLine.Command
import picocli.CommandLine.Mixin
import picocli.CommandLine.Option
import javax.imageio.ImageIO
import kotlin.io.path.outputStream
import kotlin.io.path.writeText

@Command(name = "race", description = ["Race the sets on generated keys, and save a chart and a CSV file."])
internal class RaceCommand : RowsCommand(RaceRows.full, RaceRows.quick)

@Command(name = "maps", description = ["Race the maps, and save a chart and a CSV file."])
internal class MapsCommand : RowsCommand(MapRows.full, MapRows.quick)

@Command(
    name = "events",
    description = ["Race the sets of UUIDs and of keys that expire, and save a chart and a CSV file."],
)
internal class EventsCommand : RowsCommand(EventRows.full, EventRows.quick)

@Command(name = "texts", description = ["Race the collections of strings, and save a chart and a CSV file."])
internal class TextsCommand : RowsCommand(TextRows.full, TextRows.quick)

@Command(name = "kcas", description = ["Race K-CAS against locks and an STM, and save a chart and a CSV file."])
internal class KCasCommand : RowsCommand(WordRows.full, WordRows.quick)

@Command(name = "ingest", description = ["Measure the coroutines adapter, and save a chart and a CSV file."])
internal class IngestCommand : RowsCommand(IngestRows.full, IngestRows.full)

/** Measures some of [all] the rows: by default, the [quick] ones. Its files are named after the command. */
internal abstract class RowsCommand(private val all: List<Row>, private val quick: List<Row>) : Subcommand() {
    @Option(names = ["--full"], description = ["Measure every row. It can take five minutes for each of --forks."])
    var full = false

    @Option(
        names = ["--rows"],
        split = ",",
        paramLabel = "NAME",
        description = ["Measure these of the rows below."],
    )
    var rows: MutableList<String> = mutableListOf()

    @Option(names = ["--targets"], description = ["Also judge each figure against the maintainers' targets."])
    var targets = false

    @Mixin
    var output = Output()

    @Mixin
    var measuring = Measuring()

    private val entrants = all.flatMap { it.entrants }.distinct()

    override val choices = mapOf("Rows" to all.map { it.id }, "Contenders" to entrants.map { it.id })

    override fun run() {
        measuring.validate(entrants)
        val chosen = chosenRows()
        val (csv, png) = listOf("csv", "png").map { output.file("${spec.name()}.$it") }

        // Saved after each row, so that an interrupted race keeps what it has measured.
        val standings = measuring.measure(chosen, targets) { csv.writeText(it.toCsv()) }
        out.println("\n${standings.summary()}")
        if (targets) out.println(standings.targetSummary())
        out.println("figures: $csv")
        val chart = standings.toChart()
        png.outputStream().use { ImageIO.write(chart, "png", it) }
        out.println("chart: $png")
        val leads = standings.leads()
        if (leads.isNotEmpty()) {
            out.println(
                "leads: ${output.file("${spec.name()}.svg").apply {
                    writeText(leadsToSvg(leads))
                }}",
            )
        }
    }

    private fun chosenRows(): List<Row> {
        spec.demand(!full || rows.isEmpty()) { "give --full or --rows, not both" }
        val ids = all.map { it.id }
        for (id in rows) spec.demand(id in ids) { "no row is named '$id'; there are ${ids.joinToString()}" }
        return when {
            full -> if (measuring.contenders.isEmpty()) all.map(Row::withoutExtras) else all
            rows.isEmpty() -> quick
            else -> rows.distinct().map { id -> all.single { it.id == id } }
        }
    }
}
