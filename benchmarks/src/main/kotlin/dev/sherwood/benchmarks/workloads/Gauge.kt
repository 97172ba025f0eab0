package dev.sherwood.benchmarks.workloads

import org.openjdk.jmh.infra.BenchmarkParams
import org.openjdk.jmh.infra.IterationParams
import org.openjdk.jmh.profile.InternalProfiler
import org.openjdk.jmh.results.AggregationPolicy
import org.openjdk.jmh.results.IterationResult
import org.openjdk.jmh.results.Result
import org.openjdk.jmh.results.ScalarResult

/**
 * Carries a result that is not the benchmark's running time out of its fork, as JMH's secondary result `reading`. It is
 * a profiler because JMH would add up an auxiliary counter over iterations and forks, where a reading needs the mean.
 */
public class Gauge : InternalProfiler {
    override fun getDescription(): String = "what a benchmark has weighed or timed for itself"

    override fun beforeIteration(benchmark: BenchmarkParams, iteration: IterationParams) {
        readings = emptyMap()
    }

    override fun afterIteration(
        benchmark: BenchmarkParams,
        iteration: IterationParams,
        result: IterationResult,
    ): List<Result<*>> = readings.map { (label, value) -> ScalarResult(label, value, "#", AggregationPolicy.AVG) }

    internal companion object {
        const val LABEL = "reading"

        /** A benchmark sets these, or the one [reading], once in an iteration. */
        @Volatile
        var readings: Map<String, Double> = emptyMap()

        var reading: Double?
            get() = readings[LABEL]
            set(value) {
                readings = mapOf(LABEL to checkNotNull(value))
            }
    }
}
