package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.hangSeconds
import dev.sherwood.robinhood.suite.onThreads
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.io.File
import java.io.IOException
import java.nio.file.FileSystemException
import java.nio.file.Files
import java.nio.file.Path
import java.nio.file.attribute.PosixFilePermissions

/** Saves a file, and stops for good in the middle once it has said so. */
object StuckSave {
    @JvmStatic
    fun main(args: Array<String>) = AtomicFile.write(Path.of(args.single())) { out ->
        out.write(ByteArray(200_000))
        println("saving")
        Thread.sleep(hangSeconds * 1000)
    }
}

/** Replacing a file whole or not at all. */
class AtomicFileSpec :
    FunSpec({
        fun newFile() = tempdir().toPath().resolve("window.bin")
        fun Path.save(text: String) = AtomicFile.write(this) { it.write(text.toByteArray()) }
        fun Path.neighbours() = parent.toFile().list().orEmpty().toList() - "$fileName"

        test("it makes a file or replaces one, whether or not the writer closes the stream, and leaves no other") {
            val file = newFile().resolveSibling("[a]{b}*".padEnd(250, 'x'))
            file.save("first")
            AtomicFile.write(file) { out -> out.writer().use { it.write("second") } }
            Files.readString(file) shouldBe "second"
            file.neighbours() shouldBe emptyList()
        }

        test("if the writer throws, the old file is unchanged and no other is left") {
            val file = newFile().apply { save("old") }
            for (failure in listOf(IOException(), IllegalStateException(), OutOfMemoryError())) {
                runCatching {
                    AtomicFile.write(file) { out -> out.write(ByteArray(200_000)).also { throw failure } }
                }.exceptionOrNull() shouldBeSameInstanceAs failure
            }
            Files.readString(file) shouldBe "old"
            file.neighbours() shouldBe emptyList()
        }

        test("it keeps the old file's permissions, in the draft too, and a link to it").config(
            enabled =
            File.separator == "/",
        ) {
            for (mode in listOf("rw-------", "rw-rw-rw-", "r--r-----").map(PosixFilePermissions::fromString)) {
                val file = newFile().apply { save("old") }.also { Files.setPosixFilePermissions(it, mode) }
                val link = Files.createSymbolicLink(newFile(), file)
                AtomicFile.write(link) {
                    Files.getPosixFilePermissions(file.resolveSibling(file.neighbours().single())) shouldBe
                        mode
                }
                listOf(Files.getPosixFilePermissions(file), Files.size(file), Files.isSymbolicLink(link)) shouldBe
                    listOf(mode, 0L, true)
            }
        }

        test("a folder, or a path in none, is refused by name") {
            val folder = newFile().parent
            for (path in listOf(folder, folder.resolve("missing/file"))) {
                shouldThrow<FileSystemException> { path.save("text") }.message shouldContain "${folder.fileName}"
            }
        }

        test("threads may save one file at once") {
            val file = newFile()
            onThreads(3) { thread -> repeat(10) { file.save("$thread".repeat(100_000)) } }
            Files.readString(file).let { it.length to it.toSet().size } shouldBe (100_000 to 1)
            file.neighbours() shouldBe emptyList()
        }

        test("a JVM that is killed while it saves leaves the old file whole, and its drafts do not pile up") {
            val file = newFile().apply { save("old") }
            val java = File(System.getProperty("java.home"), "bin/java").path
            repeat(2) {
                val child = ProcessBuilder(
                    java,
                    "-cp",
                    System.getProperty("java.class.path"),
                    StuckSave::class.java.name,
                    "$file",
                ).start()
                try {
                    child.inputReader().readLine() shouldBe "saving"
                } finally {
                    child.destroyForcibly().waitFor()
                }
                Files.readString(file) shouldBe "old"
                file.neighbours().size shouldBe 1
            }
            file.resolveSibling("another").save("text")
            file.neighbours().size shouldBe 2
            file.save("new")
            file.neighbours() shouldBe listOf("another")
        }
    })
