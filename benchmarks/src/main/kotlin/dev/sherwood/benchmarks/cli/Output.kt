package dev.sherwood.benchmarks.cli

import dev.sherwood.benchmarks.Failure
import picocli.CommandLine.Option
import java.nio.file.Path
import kotlin.io.path.absolute
import kotlin.io.path.isDirectory
import kotlin.io.path.isWritable

/** The option of every command that saves files. */
internal class Output {
    @Option(names = ["--out"], paramLabel = "DIR", description = ["Default: benchmarks/target/results."])
    var folder: Path = Path.of(System.getProperty("sherwood.results", "benchmarks/target/results"))

    /** Makes the folder if need be, so that a command fails before it has measured anything. */
    fun file(name: String): Path {
        folder.toFile().mkdirs()
        if (!folder.isDirectory() || !folder.isWritable()) throw Failure("$folder is not a folder that can be written")
        return folder.resolve(name).absolute()
    }
}
