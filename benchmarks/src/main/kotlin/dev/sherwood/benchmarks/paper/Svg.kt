package dev.sherwood.benchmarks.paper

import dev.sherwood.benchmarks.report.fixed
import kotlin.math.ceil
import kotlin.math.floor
import kotlin.math.log10
import kotlin.math.pow

private const val HEIGHT = 280
private const val LEFT = 44.0
private const val TOP = 34.0
private const val BOTTOM = HEIGHT - 40.0

/** One contender's values, one for each label of the horizontal axis, with null where none was measured. */
internal class Series(val label: String, val colour: String, val values: List<Double?>)

internal fun String.escaped() = replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")

/** A chart that needs no script, font or other file. */
internal class Plot(
    private val title: String,
    private val axis: String,
    private val labels: List<String>,
    private val series: List<Series>,
    private val width: Int,
) {
    private val highest = series.flatMap { it.values }.filterNotNull().maxOrNull()?.takeIf { it > 0 } ?: 1.0
    private val step = 10.0.pow(floor(log10(highest / 5)))
        .let { unit -> listOf(1, 2, 5, 10).map { it * unit }.first { highest / it <= 7 } }
    private val steps = ceil(highest / step).toInt()
    private val band = (width - LEFT - 10) / labels.size

    private fun x(label: Int) = LEFT + band * (label + 0.5)

    private fun y(value: Double) = BOTTOM - (BOTTOM - TOP) * value / (steps * step)

    fun bars() = framed {
        val bar = 0.8 * band / series.size
        eachValue { index, label, value, tip ->
            val left = x(label) - 0.4 * band + index * bar
            append("<rect x='${left.fixed(1)}' y='${y(value).fixed(1)}' width='${(0.9 * bar).fixed(1)}' ")
            append("height='${(BOTTOM - y(value)).fixed(1)}' fill='${series[index].colour}'>$tip</rect>")
        }
    }

    fun lines() = framed {
        for (line in series) {
            val points = line.values.mapIndexedNotNull { i, value ->
                value?.let { "${x(i).fixed(1)},${y(it).fixed(1)}" }
            }
            append("<polyline points='${points.joinToString(" ")}' fill='none' ")
            append("stroke='${line.colour}' stroke-width='2'/>")
        }
        eachValue { index, label, value, tip ->
            append("<circle cx='${x(label).fixed(1)}' cy='${y(value).fixed(1)}' r='3.5' ")
            append("fill='${series[index].colour}'>$tip</circle>")
        }
    }

    private fun eachValue(draw: (series: Int, label: Int, value: Double, tip: String) -> Unit) {
        for ((index, line) in series.withIndex()) {
            line.values.forEachIndexed { label, value ->
                value?.let { draw(index, label, it, "<title>${line.label.escaped()}: ${it.fixed(2)}</title>") }
            }
        }
    }

    private fun framed(content: StringBuilder.() -> Unit) = buildString {
        fun text(x: Double, y: Double, anchor: String, words: String) =
            append("<text x='${x.fixed(1)}' y='${y.fixed(1)}' text-anchor='$anchor'>${words.escaped()}</text>")
        append("<svg viewBox='0 0 $width $HEIGHT' width='$width' role='img' aria-label='$title' font-size='12'>")
        append("<text x='$LEFT' y='18' font-weight='bold' font-size='14'>$title</text>")
        for (value in (0..steps).map { it * step }) {
            append("<path d='M$LEFT ${y(value).fixed(1)}H${width - 10}' stroke='#ddd'/>")
            text(LEFT - 6, y(value) + 4, "end", value.fixed(2).trimEnd('0').trimEnd('.'))
        }
        labels.forEachIndexed { i, label -> text(x(i), BOTTOM + 16, "middle", label) }
        text((LEFT + width) / 2, BOTTOM + 34, "middle", axis)
        content()
        append("</svg>")
    }
}
