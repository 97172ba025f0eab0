package dev.sherwood.benchmarks.workloads

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.contenders.KeySet
import dev.sherwood.benchmarks.contenders.Role
import dev.sherwood.benchmarks.contenders.SherwoodKeySet
import dev.sherwood.coroutines.ingest
import kotlinx.benchmark.Benchmark
import kotlinx.benchmark.BenchmarkMode
import kotlinx.benchmark.BenchmarkTimeUnit
import kotlinx.benchmark.Measurement
import kotlinx.benchmark.Mode
import kotlinx.benchmark.OutputTimeUnit
import kotlinx.benchmark.Param
import kotlinx.benchmark.Setup
import kotlinx.benchmark.TearDown
import kotlinx.benchmark.Warmup
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield
import org.openjdk.jmh.annotations.Level
import org.openjdk.jmh.infra.IterationParams
import org.openjdk.jmh.runner.IterationType

private val CORES = Runtime.getRuntime().availableProcessors()

private val KeySet.ours get() = (this as SherwoodKeySet).subject

/** Ways to get an array of keys into a set. The adapter runs at its defaults, and the others use as many threads. */
public enum class Ingester(
    override val label: String,
    override val role: Role,
    internal val target: Contender = Contender.ROBINHOOD,
) : Entrant {
    ARRAY("ingest(LongArray)", Role.OURS) {
        override fun run(set: KeySet, keys: LongArray): Unit = runBlocking { set.ours.ingest(keys) }
    },

    THREADS("threads calling addAll", Role.CONTROL) {
        override fun run(set: KeySet, keys: LongArray): Unit = Crew(CORES).use { it.addAll(set, keys) }
    },

    JDK("coroutines, ConcurrentHashMap.newKeySet", Role.JDK, Contender.JDK) {
        override fun run(set: KeySet, keys: LongArray) = runBlocking(Dispatchers.Default) {
            val batches = Batches(keys.size)
            repeat(CORES) { launch { batches.sumOf { from, to -> set.addAll(keys, from, to).also { yield() } } } }
        }
    },

    FLOW("ingest(Flow<Long>)", Role.OURS) {
        override fun run(set: KeySet, keys: LongArray): Unit = runBlocking { set.ours.ingest(keys.asFlow()) }
    },

    COLLECT("collect { set.add(it) }", Role.CONTROL) {
        override fun run(set: KeySet, keys: LongArray) = runBlocking { keys.asFlow().collect { set.add(it) } }
    },
    ;

    internal abstract fun run(set: KeySet, keys: LongArray)
}

/** The time to ingest distinct keys into a presized set. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(BenchmarkTimeUnit.MILLISECONDS)
@Warmup(iterations = 4)
@Measurement(iterations = 3)
public open class IngestBenchmark : ForkedBenchmark() {
    @Param
    public lateinit var contender: Ingester

    @Param("10000000")
    public var keys: Int = 0

    private lateinit var source: LongArray
    private lateinit var set: KeySet

    @Setup
    public fun prepareHeap(): Unit = touchYoungGeneration()

    /** A tenth of the keys is enough to compile every path, so a warm-up takes no more. */
    @Setup(Level.Iteration)
    public fun empty(iteration: IterationParams) {
        source = LongArray(if (iteration.type == IterationType.WARMUP) keys / 10 else keys) { keyAt(it.toLong()) }
        set = contender.target.fast(source.size)
        collectGarbage()
    }

    @Benchmark
    public fun ingest(): Unit = contender.run(set, source)

    @TearDown(Level.Iteration)
    public fun verify(): Unit = check(set.size() == source.size.toLong()) { "${contender.label} lost keys" }
}
