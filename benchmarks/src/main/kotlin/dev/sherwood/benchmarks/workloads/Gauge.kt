package dev.sherwood.benchmarks.workloads

import kotlinx.benchmark.Scope
import kotlinx.benchmark.State
import org.openjdk.jmh.annotations.AuxCounters

/** Carries a result that is not the benchmark's running time out of its fork, as JMH's secondary result `reading`. */
@State(Scope.Thread)
@AuxCounters(AuxCounters.Type.EVENTS)
public open class Gauge {
    @JvmField
    public var reading: Double = 0.0
}
