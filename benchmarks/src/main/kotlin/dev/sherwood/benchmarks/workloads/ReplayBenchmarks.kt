package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.benchmarks.contenders.SherwoodKeySet
import dev.sherwood.benchmarks.contenders.TextColumn
import dev.sherwood.benchmarks.contenders.TextSet
import dev.sherwood.benchmarks.contenders.UuidKeys
import dev.sherwood.benchmarks.input.Spool
import dev.sherwood.coroutines.ingest
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Scope
import kotlinx.benchmark.Setup
import kotlinx.benchmark.State
import kotlinx.benchmark.TearDown
import kotlinx.coroutines.runBlocking
import java.nio.file.Path

/** The keys to replay, in memory so that reading them is not timed. */
@State(Scope.Benchmark)
public open class Trace {
    /** The path of a [Spool]. Without one, the trace is [distinct] generated keys, four times over. */
    @Param("")
    public var spool: String = ""

    /** How many distinct keys every contender must find. */
    @Param("100000")
    public var distinct: Long = 0

    @Param("2")
    public var threads: Int = 0

    // A benchmark's first pass, which is not measured, reads the one that it needs.
    private val keys by lazy {
        if (spool.isEmpty()) LongArray(generated) { keyAt(it % distinct) } else Spool.read(Path.of(spool))
    }
    private val texts by lazy {
        if (spool.isEmpty()) TextColumn.ofIds(generated) { keyAt(it % distinct) } else Spool.readTexts(Path.of(spool))
    }
    private val generated get() = Math.toIntExact(4 * distinct)
    private lateinit var crew: Crew

    @Setup
    public fun load() {
        crew = Crew(threads)
    }

    @TearDown
    public fun dismiss(): Unit = crew.close()

    /** Runs [ingest], and waits until no thread holds any of its scratch, so that the heap can be weighed. */
    internal fun settled(ingest: Trace.() -> Long): Long = ingest().also { crew.settle() }

    /** Takes the trace as the halves of UUIDs. */
    internal fun addPairsTo(set: UuidKeys): Long {
        val pairs = if (spool.isEmpty()) LongArray(2 * keys.size) { keys[it / 2] } else keys
        val batches = Batches(pairs.size / 2)
        return crew.onEachThread { batches.sumOf { from, to -> set.addPairs(pairs, from, to) } }.sum()
    }

    internal fun addTextsTo(set: TextSet): Long {
        val batches = Batches(texts.size)
        return crew.onEachThread { batches.sumOf { from, to -> set.addAll(texts, from, to) } }.sum()
    }

    /** Adds every key to [set], through the coroutines adapter if it serves that set, and returns how many were new. */
    internal fun ingestInto(set: KeySet): Long = when (set) {
        is SherwoodKeySet -> runBlocking { set.subject.ingest(keys, threads, context = crew.dispatcher).added }
        else -> crew.addAll(set, keys)
    }
}

/** The time to ingest a whole trace into an empty set. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
public open class ReplayBenchmark : SetBenchmark() {
    @Benchmark
    public fun ingest(trace: Trace) {
        val set = contender.fast(0)
        contender.checkCount(trace.ingestInto(set), trace.distinct)
        contender.checkCount(set.size(), trace.distinct)
    }
}

/** Reads the bytes for each distinct key of a set that has ingested a trace. */
public open class ReplayMemoryBenchmark : MemoryBenchmark() {
    @Benchmark
    public fun weigh(trace: Trace) {
        // A first pass starts the threads and loads the bulk path, which would count against a small set.
        trace.settled { ingestInto(contender.lean()) }
        val before = baseline()
        val set = contender.lean()
        contender.checkCount(trace.settled { ingestInto(set) }, trace.distinct)
        Gauge.reading = (liveBytes(set) - before).toDouble() / trace.distinct
    }
}
