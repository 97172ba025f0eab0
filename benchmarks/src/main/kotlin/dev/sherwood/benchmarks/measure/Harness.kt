package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.Failure
import dev.sherwood.benchmarks.contenders.Entrant
import org.openjdk.jmh.results.RunResult
import org.openjdk.jmh.runner.Runner
import org.openjdk.jmh.runner.RunnerException
import org.openjdk.jmh.runner.format.OutputFormatFactory
import org.openjdk.jmh.runner.options.Options
import org.openjdk.jmh.runner.options.OptionsBuilder
import org.openjdk.jmh.runner.options.TimeValue
import org.openjdk.jmh.runner.options.VerboseMode
import java.io.ByteArrayOutputStream
import java.io.PrintStream

/** The one way from a command to a figure: JMH, in forks of the JVM that runs the command. */
internal class Harness(private val forks: Int, private val seconds: Double, private val flags: List<String>) {
    fun measure(row: Row, entrant: Entrant, countMisses: Boolean = false): Score =
        run(row, entrant, countMisses).score(row, entrant)

    fun run(row: Row, entrant: Entrant, countMisses: Boolean = false): RunResult {
        val log = ByteArrayOutputStream()
        val format = OutputFormatFactory.createFormatInstance(PrintStream(log, true), VerboseMode.NORMAL)
        return try {
            Runner(options(row, entrant, countMisses), format).runSingle()
        } catch (e: RunnerException) {
            val report = lastWords(log.toString()).joinToString("") { "\n  $it" }
            throw Failure("${row.id} failed for ${entrant.id}: ${e.explain("--heap")}$report", e)
        }
    }

    private fun options(row: Row, entrant: Entrant, countMisses: Boolean): Options = OptionsBuilder().apply {
        include("^${Regex.escape(row.benchmark.java.name)}\\.")
        param("contender", entrant.name)
        row.parameters.forEach { (name, value) -> param(name, value.toString()) }
        row.threads?.let { threads(it) }
        forks(forks)
        if (row.isUntuned) jvmArgs()
        @Suppress("SpreadOperator")
        jvmArgsAppend(*flags.toTypedArray())
        supervised()
        if (countMisses) addProfiler("perfnorm", "events=cache-misses")
        if (row.metric.timed) {
            val measured = seconds * row.stretch
            val warmUp = row.warmUp * maxOf(0.6 * measured, SETTLING_SECONDS * minOf(seconds, 1.0))
            val iterations = if (row.warmUp == 0) 1 else ITERATIONS
            warmupTime(TimeValue.microseconds((warmUp * 1e6 / WARM_UPS).toLong()))
            warmupIterations(if (row.warmUp == 0) 0 else WARM_UPS)
            measurementTime(TimeValue.microseconds((measured * 1e6 / iterations).toLong()))
            measurementIterations(iterations)
        }
    }.build()

    private companion object {
        const val ITERATIONS = 5
        const val WARM_UPS = 3

        /** After half as long, a JVM whose workers keep every core from the compiler may still be slow. */
        const val SETTLING_SECONDS = 1.2
    }
}

internal fun RunResult.score(row: Row, entrant: Entrant): Score {
    val misses = secondaryResults.entries.find { "cache-misses" in it.key }?.value?.score
    return Score(entrant, benchmarkResults.flatMap { it.iterationResults }.map(row.metric.figure), misses)
}
