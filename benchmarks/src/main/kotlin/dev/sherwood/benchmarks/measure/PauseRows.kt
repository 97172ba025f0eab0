package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.contenders.TextContender
import dev.sherwood.benchmarks.workloads.LongPauseBenchmark
import dev.sherwood.benchmarks.workloads.Pause
import dev.sherwood.benchmarks.workloads.TextPauseBenchmark
import kotlin.reflect.KClass

/** The rows of `race` that show what a large table costs the service around it. */
internal object PauseRows {
    val full = rows("longs", LongPauseBenchmark::class, listOf(Contender.ROBINHOOD) + Contender.peers) +
        rows("strings", TextPauseBenchmark::class, TextContender.entries - TextContender.LUCENE)

    private fun rows(kind: String, benchmark: KClass<*>, entrants: List<Entrant>) = Pause.entries.map {
        Row(
            "gc-$kind-${it.label}",
            "20 million $kind in a service, ${it.title}",
            benchmark,
            Metric.reading("ms", it.label),
            entrants = entrants,
            heap = "6g",
            isUntuned = true,
        )
    }
}
