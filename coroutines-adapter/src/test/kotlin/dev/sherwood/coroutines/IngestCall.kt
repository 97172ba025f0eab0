package dev.sherwood.coroutines

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.flowOf
import kotlin.coroutines.CoroutineContext

data class Options(
    val parallelism: Int = PARALLELISM,
    val batchSize: Int = 100,
    val context: CoroutineContext = Dispatchers.Default,
    val onProgress: ((IngestResult) -> Unit)? = null,
)

private fun stringsOf(keys: LongArray) = keys.map(Long::toString).asFlow()

/** Every function that takes an `onProgress`. */
enum class IngestCall(private val call: suspend Options.(LongArray) -> IngestResult) {
    ARRAY({ concurrentLongSetOf().ingest(it, parallelism, batchSize, context, onProgress) }),
    FLOW({ concurrentLongSetOf().ingest(it.asFlow(), parallelism, batchSize, context, onProgress) }),
    CHANNEL({ concurrentLongSetOf().ingest(channelOf(it), parallelism, batchSize, context, onProgress) }),
    BATCHES({ concurrentLongSetOf().ingestBatches(flowOf(it), parallelism, batchSize, context, onProgress) }),
    ARRAY_COUNTS({ concurrentLongLongMapOf().ingestCounts(it, parallelism, batchSize, context, onProgress) }),
    FLOW_COUNTS({ concurrentLongLongMapOf().ingestCounts(it.asFlow(), parallelism, batchSize, context, onProgress) }),
    CHANNEL_COUNTS({
        concurrentLongLongMapOf().ingestCounts(channelOf(it), parallelism, batchSize, context, onProgress)
    }),
    BATCH_COUNTS({
        concurrentLongLongMapOf().ingestBatchCounts(flowOf(it), parallelism, batchSize, context, onProgress)
    }),
    STRINGS({ concurrentStringSetOf().ingest(stringsOf(it), parallelism, batchSize, context, onProgress) }),
    STRING_COUNTS({
        concurrentStringLongMapOf().ingestCounts(stringsOf(it), parallelism, batchSize, context, onProgress)
    }),
    ;

    /** Puts the [keys] into a new set or map. */
    suspend fun run(keys: LongArray, options: Options) = options.call(keys)
}
