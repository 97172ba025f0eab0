package dev.sherwood.coroutines.internal

import dev.sherwood.coroutines.IngestResult

/** The running totals of one call. It reports them one at a time and in order. */
internal class Progress(private val onProgress: ((IngestResult) -> Unit)?) {
    @get:Synchronized
    var totals = IngestResult(0, 0)
        private set

    @Synchronized
    fun record(seen: Int, added: Int) {
        totals = IngestResult(totals.seen + seen, totals.added + added)
        onProgress?.invoke(totals)
    }
}
