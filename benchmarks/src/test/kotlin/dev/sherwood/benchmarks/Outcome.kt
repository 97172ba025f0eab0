package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.cli.execute
import java.io.PrintWriter
import java.io.StringWriter

internal data class Outcome(val status: Int, val out: String, val err: String)

/** Runs a command line here. The [words] are split at spaces, and each of the [paths] follows as one argument. */
internal fun command(words: String, vararg paths: Any): Outcome {
    val out = StringWriter()
    val err = StringWriter()
    val status = execute(words.split(" ") + paths.map { "$it" }, PrintWriter(out, true), PrintWriter(err, true))
    return Outcome(status, out.toString().replace("\r", ""), err.toString().replace("\r", ""))
}
