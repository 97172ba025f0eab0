package dev.sherwood.benchmarks

/** A failure whose message tells the user all there is to know, so that it is printed without a stack trace. */
internal class Failure(message: String, cause: Throwable? = null) : RuntimeException(message, cause)
