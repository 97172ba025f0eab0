package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.suite.DescriptorPool
import dev.sherwood.robinhood.suite.MapAsSet
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.onThreads
import org.jetbrains.kotlinx.lincheck.Actor
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions
import org.jetbrains.lincheck.datastructures.forClasses
import java.io.File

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

        // A switch in code that touches only constants or a thread's own data shows nothing new.
        val unshared =
            listOf("Slot", "Sizing", "Block", "Layout", "Bucket", "Tree").map { "$ENGINE.$it" } + Stage::class.java.name
        addGuarantee(forClasses { it in unshared }.allMethods().ignore())
        addGuarantee(forClasses(ModelChecker::class.java.name).allMethods().ignore())
        addGuarantee(forClasses(Subject::class.java.name).methods("values", "value", "label").ignore())
        addGuarantee(forClasses(Subject::class.java.name).methods { it.endsWith("AtOnce") }.treatAsAtomic())
        val header = setOf("home", "capacity", "depth", "most", "fewest", "lastSlot", "allocate", "seal") +
            setOf("homeOfHash", "position", "lines", "line", "stripe", "isCheckDue")
        addGuarantee(forClasses("$ENGINE.Segment").methods { it in header }.ignore())
        addGuarantee(forClasses("$ENGINE.Shelf").methods("home", "counter").ignore())
        addGuarantee(forClasses("$ENGINE.Rebuild").methods("copy", "betterCapacity").ignore())
        addGuarantee(forClasses("$KCAS.Descriptor").methods("add").ignore())
        if (!insideKCas) {
            addGuarantee(forClasses("$KCAS.Pool").methods("claim").ignore())
            addGuarantee(forClasses("$KCAS.Descriptor").methods("release").ignore())
            addGuarantee(forClasses("$KCAS.Attempt").methods("commit").treatAsAtomic())
        }
    }

    private fun method(name: String) = Subject::class.java.methods.single { it.name == name }
}
