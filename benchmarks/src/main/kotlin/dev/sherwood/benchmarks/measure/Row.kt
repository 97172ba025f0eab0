package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.workloads.Gauge
import dev.sherwood.benchmarks.workloads.WeighingBenchmark
import org.openjdk.jmh.results.IterationResult
import kotlin.reflect.KClass

/** One comparison: a benchmark class with its parameters, who runs it, and what is hoped for. */
internal data class Row(
    val id: String,
    val title: String,
    val benchmark: KClass<*>,
    val metric: Metric,
    val parameters: Map<String, Any> = emptyMap(),
    val targets: List<Target> = emptyList(),
    /** JMH's threads, if not as many as the benchmark declares. */
    val threads: Int? = null,
    val entrants: List<Entrant> = Contender.usual,
    /** The heap that it needs, if more than the usual. */
    val heap: String? = null,
    /** Entrants that are slow to set up and that no target needs, which a run of every row leaves out. */
    val extras: Set<Entrant> = emptySet(),
    /** How many times the usual it runs, if that would leave out a cost that comes only now and then. */
    val stretch: Int = 1,
    /** How many times the usual it warms up. At zero, it is measured once, from its start. */
    val warmUp: Int = 1,
    /** Whether the JVM picks its own collector and young generation, and its heap unless the row names one. */
    val isUntuned: Boolean = false,
) {
    /** Rows that differ only in their metric, targets and names take their figures from the same JVMs. */
    val work get() = listOf(benchmark, parameters, threads, heap, stretch, warmUp, isUntuned)

    /** Whether it counts bytes, which are the same in every JVM. */
    val isExact: Boolean get() = WeighingBenchmark::class.java.isAssignableFrom(benchmark.java)

    fun withoutExtras() = copy(entrants = entrants - extras)
}

/** How an iteration becomes a figure. A [timed] iteration lasts as long as the user says; any other does one job. */
internal class Metric(
    val unit: String,
    val higherIsBetter: Boolean,
    val timed: Boolean,
    val figure: (IterationResult) -> Double,
) {
    companion object {
        /** For a benchmark that scores operations a microsecond. */
        val THROUGHPUT = Metric("M ops/s", higherIsBetter = true, timed = true) { it.primaryResult.score }

        /** For a benchmark that scores the nanoseconds of an operation. */
        val TIME = Metric("ns", higherIsBetter = false, timed = true) { it.primaryResult.score }

        /** For a benchmark that scores the milliseconds it takes over so many [keys]. */
        fun rateOf(keys: Long, timed: Boolean) =
            Metric("M keys/s", higherIsBetter = true, timed) { keys / it.primaryResult.score / 1000 }

        /** For a benchmark that leaves a cost in the [Gauge]. */
        fun reading(unit: String, label: String = Gauge.LABEL) =
            Metric(unit, higherIsBetter = false, timed = false) { it.secondaryResults.getValue(label).score }
    }
}

/** The figure of [subject] should be no worse than [bound] times the [basis]. */
internal data class Target(val bound: Double, val basis: Basis, val subject: Entrant = Contender.ROBINHOOD)

internal sealed interface Basis {
    /** The best figure of any peer in the same row. */
    data object BestPeer : Basis

    /** One of the metric's units. */
    data object Absolute : Basis

    /** The figure of one contender in the same row. */
    data class Rival(val entrant: Entrant) : Basis

    /** The subject's own figure in an earlier row of the same run. */
    data class OwnFigureIn(val rowId: String) : Basis
}

/** A contender's figures in a row, one for each JVM or for each measured iteration. */
internal class Score(val entrant: Entrant, samples: List<Double>, val cacheMisses: Double? = null) {
    private val sorted = samples.sorted()

    val count = sorted.size
    val lowest = sorted.first()
    val highest = sorted.last()

    /** The figure that is reported, since one disturbed sample does not move it. */
    val median = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2
}
