package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.Failure
import dev.sherwood.benchmarks.measure.RaceRows
import dev.sherwood.benchmarks.measure.Row
import dev.sherwood.benchmarks.report.summary
import dev.sherwood.benchmarks.report.toChart
import dev.sherwood.benchmarks.report.toCsv
import picocli.CommandLine.Command
import picocli.CommandLine.Mixin
import picocli.CommandLine.Option
import java.nio.file.Path
import javax.imageio.ImageIO
import kotlin.io.path.absolute
import kotlin.io.path.isDirectory
import kotlin.io.path.isWritable
import kotlin.io.path.outputStream
import kotlin.io.path.writeText

internal class RowIds : Iterable<String> by RaceRows.full.map({ it.id })

@Command(name = "race", description = ["Race the sets on generated keys, and save a chart and a CSV file."])
internal class RaceCommand : Subcommand() {
    @Option(names = ["--full"], description = ["Measure every row, which takes about five minutes."])
    var full = false

    @Option(
        names = ["--rows"],
        split = ",",
        paramLabel = "NAME",
        completionCandidates = RowIds::class,
        description = ["Measure these rows, of: \${COMPLETION-CANDIDATES}."],
    )
    var rows: MutableList<String> = mutableListOf()

    @Option(
        names = ["--out"],
        paramLabel = "DIR",
        description = ["Where race.csv and race.png go (default: benchmarks/target/results)."],
    )
    var folder: Path = Path.of(System.getProperty("sherwood.results", "benchmarks/target/results"))

    @Mixin
    var measuring = Measuring()

    override fun run() {
        measuring.validate()
        val chosen = chosenRows()
        folder.toFile().mkdirs()
        if (!folder.isDirectory() || !folder.isWritable()) throw Failure("$folder is not a folder that can be written")
        val csv = folder.resolve("race.csv").absolute()
        val png = folder.resolve("race.png").absolute()

        // Saved after each row, so that an interrupted race keeps what it has measured.
        val standings = measuring.measure(chosen) { csv.writeText(it.toCsv()) }
        out.println("\n${standings.summary()}")
        out.println("figures: $csv")
        val chart = standings.toChart()
        png.outputStream().use { ImageIO.write(chart, "png", it) }
        out.println("chart: $png")
    }

    private fun chosenRows(): List<Row> {
        spec.demand(!full || rows.isEmpty()) { "give --full or --rows, not both" }
        for (id in rows) spec.demand(id in RowIds()) { "no row is named '$id'; there are ${RowIds().joinToString()}" }
        return when {
            full -> RaceRows.full
            rows.isEmpty() -> RaceRows.quick
            else -> rows.distinct().map { id -> RaceRows.full.single { it.id == id } }
        }
    }
}
