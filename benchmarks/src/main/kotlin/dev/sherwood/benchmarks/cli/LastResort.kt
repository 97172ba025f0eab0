package dev.sherwood.benchmarks.cli

import java.io.FileDescriptor
import java.io.FileOutputStream

/** How to give the command's own JVM, and not its forks, more memory. */
internal const val LARGER_HEAP = "give a larger heap with -Xmx in JDK_JAVA_OPTIONS"

/**
 * Ends the process when any thread dies, since another may be waiting for it. The heap may be full by then, so all that
 * this needs to say so is made and loaded beforehand.
 */
internal class LastResort : Thread.UncaughtExceptionHandler {
    private val advice = "error: out of memory; $LARGER_HEAP${System.lineSeparator()}".toByteArray()
    private val err = FileOutputStream(FileDescriptor.err).apply { write(advice, 0, 0) }
    private val runtime = Runtime.getRuntime()
    private var hasSpoken = false

    init {
        check(isOutOfMemory(Error(OutOfMemoryError())))
        // The JDK loads what it exits with when it is first asked about a hook.
        runtime.removeShutdownHook(Thread())
    }

    override fun uncaughtException(thread: Thread, error: Throwable) {
        try {
            report(error)
            runtime.exit(1)
        } finally {
            runtime.halt(1)
        }
    }

    @Synchronized
    private fun report(error: Throwable) {
        if (hasSpoken) return
        hasSpoken = true
        if (isOutOfMemory(error)) err.write(advice, 0, advice.size) else error.printStackTrace(System.err)
    }

    private fun isOutOfMemory(error: Throwable) = error is OutOfMemoryError || error.cause is OutOfMemoryError
}
