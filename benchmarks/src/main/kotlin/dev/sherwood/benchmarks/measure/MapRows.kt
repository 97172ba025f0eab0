package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.MapContender
import dev.sherwood.benchmarks.contenders.Shape
import dev.sherwood.benchmarks.workloads.MapBenchmark
import dev.sherwood.benchmarks.workloads.MapBytesBenchmark

/** The rows of `maps`, with their targets. */
internal object MapRows {
    private val jdk = Basis.Rival(MapContender.JDK)

    private val speeds = listOf(
        speed("longs", "long to long", Shape.LONG_TO_LONG, 1.8 to Basis.BestPeer),
        speed("objects", "long to object", Shape.LONG_TO_OBJECT, 1.0 to Basis.BestPeer),
        speed("strings", "string keys", Shape.STRINGS, 1.1 to jdk),
        speed("copies", "string keys, asked by equal copies", Shape.COPIED_STRINGS, 1.0 to jdk),
    )

    val quick = speeds + weights("bytes", "at 5 million entries", keys = 5_000_000, samples = 1)

    val full = quick + weights("mean", "mean over 1 to 2 million entries", keys = 1_000_000, samples = 10)

    private fun speed(id: String, title: String, shape: Shape, vararg targets: Pair<Double, Basis>) = Row(
        id,
        "$title, 5 million entries, 10% updates",
        MapBenchmark::class,
        Metric.THROUGHPUT,
        mapOf("shape" to shape),
        targets.map { (bound, basis) -> Target(bound, basis, MapContender.ROBINHOOD) },
        entrants = entrants(shape),
    )

    private fun weights(suffix: String, title: String, keys: Int, samples: Int) =
        speeds.zip(listOf(34.0 to Basis.Absolute, 0.5 to jdk, 0.8 to jdk)) { row, (bound, basis) ->
            row.copy(
                id = "${row.id}-$suffix",
                title = "${row.title.substringBefore(',')}, $title",
                benchmark = MapBytesBenchmark::class,
                metric = Metric.reading("bytes an entry"),
                parameters = row.parameters + mapOf("keys" to keys, "samples" to samples),
                targets = listOf(Target(bound, basis, MapContender.ROBINHOOD)),
            )
        }

    private fun entrants(shape: Shape) =
        MapContender.entries.filter { it != MapContender.BOOKKEEPER || shape == Shape.LONG_TO_LONG }
}
