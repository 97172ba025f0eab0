package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.Failure
import dev.sherwood.benchmarks.measure.explain
import dev.sherwood.benchmarks.measure.supervised
import org.openjdk.jmh.runner.NoBenchmarksException
import org.openjdk.jmh.runner.Runner
import org.openjdk.jmh.runner.RunnerException
import org.openjdk.jmh.runner.options.CommandLineOptionException
import org.openjdk.jmh.runner.options.CommandLineOptions
import org.openjdk.jmh.runner.options.OptionsBuilder
import picocli.CommandLine.Command
import picocli.CommandLine.Model.CommandSpec
import picocli.CommandLine.ParameterException
import picocli.CommandLine.Parameters
import picocli.CommandLine.Spec

/** Unlike JMH's own main class, this fails when a benchmark does. */
@Command(name = "jmh", description = ["Pass the arguments straight to JMH: -l lists the benchmarks, -h the options."])
internal class JmhCommand : Runnable {
    @Spec
    lateinit var spec: CommandSpec

    @Parameters(paramLabel = "ARGS")
    var args: MutableList<String> = mutableListOf()

    override fun run() {
        val options = parse()
        when {
            options.shouldHelp() -> options.showHelp()
            options.shouldList() -> Runner(options).list()
            options.shouldListWithParams() -> Runner(options).listWithParams(options)
            options.shouldListProfilers() -> options.listProfilers()
            options.shouldListResultFormats() -> options.listResultFormats()
            else -> measure(options)
        }
    }

    @Suppress("SpreadOperator")
    private fun parse() = try {
        CommandLineOptions(*args.map { if (it == "--help") "-h" else it }.toTypedArray())
    } catch (e: CommandLineOptionException) {
        throw ParameterException(spec.commandLine(), e.message, e)
    }

    private fun measure(options: CommandLineOptions) {
        try {
            Runner(OptionsBuilder().parent(options).supervised(options.jvmArgsPrepend.orElse(listOf())).build()).run()
        } catch (e: NoBenchmarksException) {
            throw Failure("no benchmark matches ${options.includes.joinToString()}; jmh -l lists them", e)
        } catch (e: RunnerException) {
            throw Failure(e.explain("-jvmArgsAppend -Xmx8g, or the like"), e)
        }
    }
}
