package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.workloads.IngestBenchmark
import dev.sherwood.benchmarks.workloads.Ingester

/** The rows of `ingest`, with their targets. */
internal object IngestRows {
    private const val KEYS = 10_000_000L

    val full = listOf(
        row("array", "an array", Ingester.ARRAY, mapOf(Ingester.THREADS to 0.9, Ingester.JDK to 3.0)),
        row("flow", "a flow", Ingester.FLOW, mapOf(Ingester.COLLECT to 1.0)),
    )

    private fun row(id: String, source: String, subject: Ingester, bounds: Map<Ingester, Double>) = Row(
        id,
        "10 million keys from $source",
        IngestBenchmark::class,
        Metric.rateOf(KEYS, timed = false),
        mapOf("keys" to KEYS),
        bounds.map { (rival, bound) -> Target(bound, Basis.Rival(rival), subject) },
        entrants = listOf(subject) + bounds.keys,
    )
}
