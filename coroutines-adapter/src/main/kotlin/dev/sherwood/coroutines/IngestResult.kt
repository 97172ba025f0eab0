package dev.sherwood.coroutines

/**
 * What an ingest has done.
 *
 * @property seen the keys that it has put to the set or map, repeats included
 * @property added those of them that were absent
 */
public data class IngestResult(val seen: Long, val added: Long)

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
