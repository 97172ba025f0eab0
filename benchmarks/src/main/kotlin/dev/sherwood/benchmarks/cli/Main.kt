package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.Failure
import picocli.CommandLine
import picocli.CommandLine.Command
import picocli.CommandLine.ExitCode
import picocli.CommandLine.Model.CommandSpec
import picocli.CommandLine.Option
import picocli.CommandLine.ParameterException
import picocli.CommandLine.Spec
import picocli.CommandLine.UnmatchedArgumentException
import java.io.IOException
import java.io.PrintWriter
import kotlin.system.exitProcess

@Command(
    name = "benchmarks/run",
    description = ["Measures Sherwood beside the usual JVM tables. With no arguments, races for under two minutes."],
    subcommands = [
        RaceCommand::class,
        MapsCommand::class,
        EventsCommand::class,
        TextsCommand::class,
        KCasCommand::class,
        IngestCommand::class,
        PaperCommand::class,
        ReplayCommand::class,
        SoakCommand::class,
        JmhCommand::class,
    ],
    footer = ["%nEach command has its own --help. JAVA_HOME picks the JDK that is measured."],
)
private class Root {
    @Option(names = ["-h", "--help"], usageHelp = true, description = ["Show this help."])
    var help = false
}

/** A command that prints its results to [out], and its progress and notes to [err]. */
@Command(sortOptions = false, abbreviateSynopsis = true, usageHelpWidth = 100)
internal abstract class Subcommand : Runnable {
    @Spec
    lateinit var spec: CommandSpec

    @Option(names = ["-h", "--help"], usageHelp = true, order = 100, description = ["Show this help."])
    var help = false

    /** The names that its options take, by heading, for the end of its help. */
    open val choices: Map<String, List<String>> get() = emptyMap()

    val out: PrintWriter get() = spec.commandLine().out
    val err: PrintWriter get() = spec.commandLine().err
}

/** Refuses the command line unless the [condition] holds. */
internal fun CommandSpec.demand(condition: Boolean, complaint: () -> String) {
    if (!condition) throw ParameterException(commandLine(), complaint())
}

/** What runs with no arguments. Four JVMs for each contender would not fit in two minutes. */
private val QUICK_RACE = listOf("race", "--forks", "2")

/** Runs a command line, and returns 0 for success, 1 for a failure and 2 for a wrong command line. */
@Suppress("SpreadOperator")
internal fun execute(args: List<String>, out: PrintWriter, err: PrintWriter): Int {
    val commandLine = CommandLine(Root()).setOut(out).setErr(err).setExpandAtFiles(false)
    commandLine.subcommands.getValue("jmh").setUnmatchedOptionsArePositionalParams(true).setStopAtPositional(true)
    for (subcommand in commandLine.subcommands.values) {
        val choices = (subcommand.getCommand<Any>() as? Subcommand)?.choices ?: continue
        val footer = choices.map { (heading, names) -> "%n$heading: ${names.joinToString()}" }
        subcommand.commandSpec.usageMessage().footer(*footer.toTypedArray())
    }
    commandLine.setParameterExceptionHandler { e, _ ->
        err.println("error: ${e.message}")
        UnmatchedArgumentException.printSuggestions(e, err)
        err.println("See ${e.commandLine.commandSpec.qualifiedName()} --help")
        ExitCode.USAGE
    }
    commandLine.setExecutionExceptionHandler { e, _, _ ->
        when (e) {
            is Failure -> err.println("error: ${e.message}")
            is IOException -> err.println("error: $e")
            else -> e.printStackTrace(err)
        }
        ExitCode.SOFTWARE
    }
    return commandLine.execute(*args.ifEmpty { QUICK_RACE }.toTypedArray())
}

/** The entry point of `benchmarks/run`. */
public fun main(args: Array<String>) {
    Thread.setDefaultUncaughtExceptionHandler(LastResort())
    val out = PrintWriter(System.out, true)
    val status = execute(args.asList(), out, PrintWriter(System.err, true))
    exitProcess(if (status == ExitCode.OK && out.checkError()) ExitCode.SOFTWARE else status)
}
