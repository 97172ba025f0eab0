package dev.sherwood.coroutines

/**
 * What an ingest has done.
 *
 * @property seen the keys that it has put to the set or map, repeats included
 * @property added those of them that were absent
 */
public data class IngestResult(val seen: Long, val added: Long)
