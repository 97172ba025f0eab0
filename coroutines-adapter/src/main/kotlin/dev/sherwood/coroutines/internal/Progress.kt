package dev.sherwood.coroutines.internal

import dev.sherwood.coroutines.IngestResult

/** The running totals of one call. It reports them one at a time and in order. */
internal class Progress(private val onProgress: ((IngestResult) -> Unit)?) {
    @get:Synchronized
    var totals = IngestResult(0, 0)
        private set

    private val thrown = mutableListOf<Throwable>()

    @Synchronized
    fun record(seen: Int, added: Int) {
        totals = IngestResult(totals.seen + seen, totals.added + added)
        runCatching { onProgress?.invoke(totals) }.onFailure(thrown::add).getOrThrow()
    }

    /**
     * Returns the callback's own exception if [failure] is a copy of it, and otherwise [failure]. With assertions on,
     * kotlinx.coroutines copies an exception that passes between coroutines, and makes the original the copy's cause.
     */
    @Synchronized
    fun originalOf(failure: Throwable): Throwable = thrown.find { it === failure }
        ?: thrown.find { it === failure.cause && it.javaClass == failure.javaClass && it.message == failure.message }
        ?: failure
}
