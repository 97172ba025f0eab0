package dev.sherwood.benchmarks.report

import dev.sherwood.benchmarks.contenders.Role
import org.knowm.xchart.CategoryChart
import org.knowm.xchart.CategoryChartBuilder
import java.awt.Color
import java.awt.Font
import java.awt.Graphics2D
import java.awt.RenderingHints
import java.awt.image.BufferedImage

private const val PANEL_WIDTH = 480
private const val PANEL_HEIGHT = 340
private const val CAPTION_HEIGHT = 30
private const val COLUMNS = 3
private val OURS = Color(0x5FB37C)
private val PEERS = Color(0xC4CAD1)

/** A panel of bars for each row, since rows differ in unit and scale. */
internal fun List<Standings>.toChart(): BufferedImage {
    val lines = chunked(COLUMNS)
    val width = lines.first().size * PANEL_WIDTH
    val image = BufferedImage(width, lines.size * PANEL_HEIGHT + CAPTION_HEIGHT, BufferedImage.TYPE_INT_RGB)
    val canvas = image.createGraphics()
    canvas.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON)
    canvas.color = Color.WHITE
    canvas.fillRect(0, 0, image.width, image.height)
    forEachIndexed { i, standings ->
        val area = canvas.create(i % COLUMNS * PANEL_WIDTH, i / COLUMNS * PANEL_HEIGHT, PANEL_WIDTH, PANEL_HEIGHT)
        standings.panel().paint(area as Graphics2D, PANEL_WIDTH, PANEL_HEIGHT)
        area.dispose()
    }
    canvas.color = Color.DARK_GRAY
    canvas.drawString(platform(), 12, image.height - 10)
    canvas.dispose()
    return image
}

private fun Standings.panel(): CategoryChart {
    val chart = CategoryChartBuilder().title(row.title).yAxisTitle("${row.metric.unit}, ${direction()}").build()
    chart.styler.apply {
        setOverlapped(true)
        setLabelsVisible(true)
        setLabelsPosition(1.02)
        setLabelsFontColorAutomaticEnabled(false)
        setLabelsFontColor(Color.BLACK)
        setLabelsFont(Font(Font.SANS_SERIF, Font.PLAIN, 13))
        setAvailableSpaceFill(0.7)
        setLegendVisible(false)
        setChartBackgroundColor(Color.WHITE)
        setPlotBorderVisible(false)
        setPlotGridLinesVisible(false)
        setDecimalPattern("#,##0.##")
        setYAxisMin(0.0)
        setYAxisMax(scores.maxOf { it.median } * 1.1)
    }
    // A series has one colour, so ours and the peers are two series, each with gaps for the other.
    for (ours in scores.map { it.entrant.role == Role.OURS }.distinct()) {
        val bars = scores.map { if ((it.entrant.role == Role.OURS) == ours) it.median.brief().toDouble() else null }
        chart.addSeries("ours: $ours", scores.map { it.entrant.id }, bars).setFillColor(if (ours) OURS else PEERS)
    }
    return chart
}
