package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.coroutines.ingest
import dev.sherwood.coroutines.ingestBatches
import dev.sherwood.elided.ElidedLongSet
import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.RobinHoodLongSet
import it.unimi.dsi.fastutil.longs.LongOpenHashSet
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Measurement
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Setup
import kotlinx.benchmark.Warmup
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.runBlocking
import org.openjdk.jmh.annotations.Level
import org.openjdk.jmh.infra.IterationParams
import org.openjdk.jmh.runner.IterationType
import java.io.ByteArrayOutputStream
import java.util.function.LongConsumer

/** Work on a whole set, which returns the number of keys that it dealt with. */
internal typealias Work = () -> Number

private fun Contender.loaded(keys: LongArray, expectedSize: Int = 0): KeySet =
    fast(if (this == Contender.FASTUTIL) keys.size else expectedSize).apply { addAll(keys, 0, keys.size) }

private class Tally : LongConsumer {
    var count = 0L
    var sum = 0L

    override fun accept(key: Long) {
        count++
        sum += key
    }
}

/** Chooses the work for one of our sets, or for fastutil's. */
private fun KeySet.either(ours: ConcurrentLongSet.() -> Number, theirs: LongOpenHashSet.() -> Number): Work =
    { (subject as? ConcurrentLongSet)?.ours() ?: (subject as LongOpenHashSet).theirs() }

/** Ours go through the adapter, and a peer has as many threads that share the keys in batches. */
private fun Contender.ingesting(keys: LongArray, threads: Int, ours: suspend ConcurrentLongSet.() -> Unit): Work = {
    val set = fast(0)
    val subject = set.subject
    if (subject is ConcurrentLongSet) runBlocking { subject.ours() } else Crew(threads).use { it.addAll(set, keys) }
    set.size()
}

/** What can be done to a whole set. fastutil's is always presized. */
public enum class Chore(internal val prepare: Contender.(keys: LongArray, threads: Int) -> Work) {
    LOAD({ keys, _ -> { loaded(keys).size() } }),
    LOAD_SIZED({ keys, _ -> { loaded(keys, keys.size).size() } }),
    SCAN({ keys, _ -> loaded(keys).either({ Tally().also(::forEach).count }, { Tally().also { forEach(it) }.count }) }),
    COPY({ keys, _ -> loaded(keys).either({ copy().size() }, { LongOpenHashSet(this).size }) }),
    TO_ARRAY({ keys, _ -> loaded(keys).either({ toArray().size }, { toLongArray().size }) }),
    CLEAR({ keys, _ -> clearing(loaded(keys)) }),

    /** fastutil loads the same keys from an array. */
    READ({ keys, threads -> if (this == Contender.FASTUTIL) LOAD.prepare(this, keys, threads) else reading(keys) }),
    INGEST({ keys, threads -> ingesting(keys, threads) { ingest(keys, threads) } }),
    INGEST_PAGES({ keys, threads -> ingesting(keys, threads) { ingestBatches(pagesOf(keys), threads) } }),
}

private fun clearing(set: KeySet): Work = {
    val before = set.size()
    when (val subject = set.subject) {
        is ConcurrentLongSet -> subject.clear()
        else -> (subject as MutableSet<*>).clear()
    }
    before - set.size()
}

private fun Contender.reading(keys: LongArray): Work {
    val bytes = ByteArrayOutputStream().also((loaded(keys).subject as ConcurrentLongSet)::writeTo).toByteArray()
    return {
        val stream = bytes.inputStream()
        (if (this == Contender.ELIDED) ElidedLongSet.readFrom(stream) else RobinHoodLongSet.readFrom(stream)).size()
    }
}

private fun pagesOf(keys: LongArray) = flow {
    for (from in keys.indices step BATCH) emit(keys.copyOfRange(from, minOf(from + BATCH, keys.size)))
}

/** The time for one [Chore] on distinct keys. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
@Warmup(iterations = 8)
@Measurement(iterations = 3)
public open class WholeBenchmark : ForkedBenchmark() {
    @Param("ROBINHOOD")
    public lateinit var contender: Contender

    @Param
    public lateinit var chore: Chore

    @Param("4000000")
    public var keys: Int = 0

    /** For the chores that ingest. */
    @Param("2")
    public var threads: Int = 0

    private var count = 0
    private var work: Work = { 0 }

    @Setup
    public fun prepareHeap(): Unit = touchYoungGeneration()

    @Setup(Level.Iteration)
    public fun prepareIteration(iteration: IterationParams) {
        count = if (iteration.type == IterationType.WARMUP) minOf(keys, WARM_UP_KEYS) else keys
        work = chore.prepare(contender, LongArray(count) { keyAt(it.toLong()) }, threads)
        collectGarbage()
    }

    @Benchmark
    public fun perform(): Unit = contender.checkCount(work().toLong(), count.toLong())

    private companion object {
        /** Enough to compile every path. */
        const val WARM_UP_KEYS = 500_000
    }
}
