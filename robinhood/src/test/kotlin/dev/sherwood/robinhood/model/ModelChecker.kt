package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.Spelling
import dev.sherwood.robinhood.Widening
import dev.sherwood.robinhood.suite.DescriptorPool
import dev.sherwood.robinhood.suite.MapAsSet
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.onThreads
import org.jetbrains.kotlinx.lincheck.Actor
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions
import org.jetbrains.lincheck.datastructures.forClasses
import java.io.File

/** Enough to try a switch of threads at every step of a schedule, and to go on to pairs of switches. */
const val INVOCATIONS = 600

/** Runs schedules under Lincheck. One run at a time. */
object ModelChecker {
    private const val ENGINE = "dev.sherwood.robinhood.internal"
    private const val KCAS = "dev.sherwood.kcas"

    /** More turns than any loop takes over a tiny segment, so that only a real spin counts as one. */
    private const val LONGEST_LOOP = 150

    // Lincheck makes its subjects with no arguments, so they find theirs here.
    private lateinit var sets: SetFactory
    private var schedules = emptyMap<String, Schedule>()
    lateinit var specimen: Stage
        private set

    /** Lincheck only logs that it could not replay a schedule, and passes. It picks its log once for the JVM. */
    private val log = File.createTempFile("lincheck", ".log").also {
        it.deleteOnExit()
        System.setProperty("lincheck.logFile", it.path)
        val logger = Class.forName("org.jetbrains.lincheck.util.Logger")
        val chosen = logger.getMethod("getLogFile").invoke(logger.getField("INSTANCE").get(null))
        check(chosen == it) { "Lincheck's warnings go to $chosen, where they would be missed" }
    }

    fun named(name: String) = schedules.getValue(name)

    fun freshStage(name: String): Stage {
        DescriptorPool.reset(size = 4, spins = 0)
        return Stage(sets, named(name))
    }

    /**
     * Checks many schedules in one run, since each run instruments the classes anew.
     *
     * @param insideKCas whether threads may also stop inside a K-CAS, which makes for many more interleavings
     */
    fun verify(sets: SetFactory, schedules: List<Schedule>, invocations: Int, insideKCas: Boolean = false) {
        this.sets = sets
        this.schedules = schedules.associateBy { it.name }
        require(this.schedules.size == schedules.size) { "two schedules share a name" }
        specimen = Stage(sets, schedules.first())
        DescriptorPool.restoredAfter { onThreads(1) { schedules.forEach(::rehearse) } }
        run(options(invocations, insideKCas), Subject::class.java)
    }

    private fun rehearse(schedule: Schedule) {
        val subject = Subject().apply { begin(schedule.name) }

        @Suppress("SpreadOperator")
        subject.stage.rehearse { method(it.method).invoke(subject, *it.arguments.toTypedArray()) }
    }

    /** Runs Lincheck on any subject that resets the descriptor pool, and fails if its search was void. */
    fun run(options: ModelCheckingOptions, subject: Class<*>) {
        val logged = log.readText().length
        DescriptorPool.restoredAfter { options.check(subject) }
        val warning = log.readText().drop(logged).lines().find { "Cannot reproduce" in it }
        check(warning == null) { "state leaks between invocations: $warning" }
    }

    private fun options(invocations: Int, insideKCas: Boolean) = ModelCheckingOptions().apply {
        val isMap = specimen.set is MapAsSet
        for (schedule in schedules.values) {
            val threads = schedule.threads.map { calls -> calls.map { Actor(method(it.method), it.arguments) } }
            val first = listOf(Actor(method("begin"), listOf(schedule.name)))
            val last = listOf("audit", "values").map { Actor(method(it), emptyList()) }
            addCustomScenario(ExecutionScenario(first, threads, if (isMap) last else last.take(1), null))
        }
        iterations(0)
        invocationsPerIteration(invocations)
        sequentialSpecification(Specification::class.java)
        minimizeFailedScenario(false)
        checkObstructionFreedom(sets.isLockFree)
        loopIterationsBeforeThreadSwitch(LONGEST_LOOP)
        loopBound(2 * LONGEST_LOOP)

        // A switch in code that touches only constants or a thread's own data shows nothing new. Lincheck goes through
        // the guarantees at every call, so there are few of them.
        val unshared = buildSet {
            listOf("Slot", "Sizing", "Layout", "Hash", "Gauge", "Text", "Repaging")
                .mapTo(this) { "$ENGINE.segment.$it" }
            listOf("Bucket", "BucketTree", "Room", "Census").mapTo(this) { "$ENGINE.objects.$it" }
            listOf("directory.Copy", "scan.Shuffle", "bulk.Partition", "bulk.Run").mapTo(this) { "$ENGINE.$it" }
            listOf(Stage::class, ModelChecker::class, Widening::class, Spelling::class).mapTo(this) { it.java.name }
            add("$KCAS.FirstUse")
        }
        addGuarantee(forClasses { it in unshared }.allMethods().ignore())
        val partly = setOf("segment.Segment", "directory.Rebuild", "core.Claims", "core.Tree")
            .map { "$ENGINE.$it" }.toSet() +
            setOf(
                "$ENGINE.directory.Directory",
                "$ENGINE.bulk.Merge",
                "$ENGINE.core.Reentry",
                "$ENGINE.objects.Leaf",
                "$ENGINE.objects.LongLeaf",
                "$ENGINE.objects.CodeLeaf",
                "$KCAS.Descriptor",
                "$KCAS.Pool",
            )
        val quiet = setOf("home", "capacity", "depth", "depthOf", "lastSlot", "lines", "line", "stripe", "claims") +
            setOf("allocate", "countKeys", "countExpired", "counter", "betterCapacity", "pause") +
            setOf("gather", "combine", "touch", "another", "take", "next", "countBound", "countHeld") +
            if (insideKCas) setOf("add") else setOf("add", "claim", "release")
        addGuarantee(forClasses { it in partly }.methods { it in quiet }.ignore())
        val atomic = setOfNotNull(Subject::class.java.name, "$KCAS.Attempt".takeUnless { insideKCas })
        addGuarantee(forClasses { it in atomic }.methods("atOnce", "commit").treatAsAtomic())
    }

    private fun method(name: String) = Subject::class.java.methods.single { it.name == name }
}
