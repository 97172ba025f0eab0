package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.workloads.Gauge
import dev.sherwood.benchmarks.workloads.Lifeline
import org.openjdk.jmh.runner.RunnerException
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder

/** How JMH reports the status with which `ExitOnOutOfMemoryError` ends a JVM. */
private const val EXITED_ON_OUT_OF_MEMORY = "Forked VM failed with exit code 3"

/**
 * What every run of JMH needs: it fails with its benchmark, carries readings out, and its forks end with this process.
 * A fork exits as soon as its heap is full, since a thread that has no memory often cannot tell the others so, whether
 * it is ours, JMH's or a dispatcher's. The [flags] come after ours, and so can overrule them.
 */
@Suppress("SpreadOperator")
internal fun ChainedOptionsBuilder.supervised(flags: Collection<String> = emptyList()): ChainedOptionsBuilder =
    shouldFailOnError(true)
        .addProfiler(Gauge::class.java)
        .jvmArgsPrepend("-XX:+ExitOnOutOfMemoryError", Lifeline.flag, *flags.toTypedArray())

/** Why a run failed. If memory ran out, it names the [heapOption] that gives more. */
internal fun RunnerException.explain(heapOption: String): String {
    // JMH hangs a benchmark's exception on its own as a suppressed one.
    val root = generateSequence<Throwable>(this) { it.cause ?: it.suppressed.firstOrNull() }.last()
    return when {
        root.message == EXITED_ON_OUT_OF_MEMORY -> "out of memory; give a larger heap with $heapOption"
        root is OutOfMemoryError -> "out of memory (${root.message}); give a larger heap with $heapOption"
        else -> root.message ?: root.toString()
    }
}

/** What a fork that died wrote, such as the report of a crash, from JMH's [log]. */
internal fun lastWords(log: String): List<String> {
    val (before, after) = log.split("<forked VM failed", limit = 2).takeIf { it.size == 2 } ?: return emptyList()
    // JMH passes on all of it as it comes, and then repeats only the last 20 lines, which a crash's report can exceed.
    val passedOn = before.substringAfterLast("# Fork: ").lines().drop(1)
    val repeated = after.substringBefore("</stderr>").lines().drop(1).filterNot { it.startsWith("<") }
    return (passedOn + repeated).filter { line -> line.any(Char::isLetterOrDigit) && !PROGRESS.matches(line) }
        .map { it.replace(ITERATION, "") }.distinct()
}

private val ITERATION = Regex("^(# Warmup )?Iteration +\\d+: *")
private val PROGRESS = Regex("${ITERATION.pattern}([0-9≈].*)?")
