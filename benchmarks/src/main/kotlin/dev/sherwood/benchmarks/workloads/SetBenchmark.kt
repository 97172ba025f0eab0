package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Contender
import kotlinx.benchmark.Measurement
import kotlinx.benchmark.Param
import kotlinx.benchmark.Scope
import kotlinx.benchmark.State
import kotlinx.benchmark.Warmup
import org.openjdk.jmh.annotations.Fork

/** The size of every fork's heap, unless a command asks for another. */
internal const val HEAP = "3g"

/**
 * What the benchmarks of sets share: a contender, and a JVM that is the same for each. The heap is touched in advance
 * so that a contender that allocates is not charged for page faults that a long-lived process has behind it.
 */
@State(Scope.Benchmark)
@Fork(1, jvmArgs = ["-Xms$HEAP", "-Xmx$HEAP", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch"])
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public open class SetBenchmark {
    @Param
    public lateinit var contender: Contender

    /** Fails the benchmark if the contender's count of distinct keys is wrong. */
    internal fun checkCount(counted: Long, expected: Long) = check(counted == expected) {
        "the contenders disagree: ${contender.label} counts $counted distinct keys, not $expected"
    }
}

/** Clears away what set-up left, so that collecting it does not fall into a measurement. */
@Suppress("ExplicitGarbageCollectionCall")
internal fun collectGarbage() = System.gc()
