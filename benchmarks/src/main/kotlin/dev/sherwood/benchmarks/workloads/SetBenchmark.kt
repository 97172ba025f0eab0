package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.Entrant
import kotlinx.benchmark.Measurement
import kotlinx.benchmark.Param
import kotlinx.benchmark.Scope
import kotlinx.benchmark.State
import kotlinx.benchmark.Warmup
import org.openjdk.jmh.annotations.Fork
import java.util.concurrent.atomic.AtomicBoolean
import java.util.concurrent.atomic.AtomicReference

/** The size of every fork's heap, unless a command asks for another. */
internal const val HEAP = "3g"

private const val YOUNG_MEGABYTES = 128

private val isYoungGenerationTouched = AtomicBoolean()

/** A JVM that is the same for every contender. */
@State(Scope.Benchmark)
@Fork(1, jvmArgs = ["-Xms$HEAP", "-Xmx$HEAP", "-Xmn${YOUNG_MEGABYTES}m", "-XX:+UseG1GC"])
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public open class ForkedBenchmark {
    init {
        Lifeline.hold()
    }
}

/** What the benchmarks of sets share. */
public open class SetBenchmark : ForkedBenchmark() {
    @Param("ROBINHOOD", "ELIDED", "JDK", "JCTOOLS", "BOOKKEEPER")
    public lateinit var contender: Contender
}

/** Fails the benchmark if the contender's count of distinct keys is wrong. */
internal fun Entrant.checkCount(counted: Long, expected: Long) = check(counted == expected) {
    "the contenders disagree: $label counts $counted distinct keys, not $expected"
}

/**
 * Spares a contender that allocates the page faults that a long-lived process has behind it. Touching the whole heap
 * (`AlwaysPreTouch`) can take longer than the measurement, so the young generation is fixed and only it is touched.
 */
internal fun touchYoungGeneration() {
    if (isYoungGenerationTouched.getAndSet(true)) return
    val garbage = AtomicReference<ByteArray>()
    repeat(YOUNG_MEGABYTES * 64) { garbage.set(ByteArray(16 * 1024)) }
}

/** Clears away what set-up left, so that collecting it does not fall into a measurement. */
@Suppress("ExplicitGarbageCollectionCall")
internal fun collectGarbage() = System.gc()
