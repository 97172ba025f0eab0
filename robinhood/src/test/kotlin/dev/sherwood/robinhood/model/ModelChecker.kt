package dev.sherwood.robinhood.model

import dev.sherwood.robinhood.suite.DescriptorPool
import dev.sherwood.robinhood.suite.SetFactory
import dev.sherwood.robinhood.suite.onThreads
import org.jetbrains.kotlinx.lincheck.Actor
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions
import org.jetbrains.lincheck.datastructures.forClasses
import java.io.File

/** The set as Lincheck calls it. Scans and counts are not linearizable, so they return their faults instead. */
class Subject {
    // Lincheck instruments the classes that it finds in a new subject, and would not see those that begin brings.
    private var stage = ModelChecker.specimen
    private val set get() = stage.set

    fun begin(schedule: String) {
        stage = ModelChecker.freshStage(schedule)
    }

    fun add(name: Int) = set.add(stage.key(name))

    fun remove(name: Int) = set.remove(stage.key(name))

    fun contains(name: Int) = set.contains(stage.key(name))

    fun scan(): String {
        var seen = LongArray(0)
        val keys = set.longIterator()
        while (keys.hasNext()) seen += keys.nextLong()
        return stage.faultsOfScan(seen)
    }

    fun count() = stage.faultsOfCount(set.size(), set.isEmpty)

    fun size() = set.size()

    fun audit() = stage.audit()
}

/** What a [Subject] must seem to be. */
class Specification {
    private val keys = sortedSetOf<Int>()

    fun begin(schedule: String) {
        keys += ModelChecker.named(schedule).initial
    }

    fun add(name: Int) = keys.add(name)

    fun remove(name: Int) = keys.remove(name)

    fun contains(name: Int) = keys.contains(name)

    fun scan() = NO_FAULTS

    fun count() = NO_FAULTS

    fun size() = keys.size.toLong()

    fun audit() = "$keys of ${keys.size}"
}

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
        onThreads(1) { schedules.forEach { Stage(sets, it).rehearse() } }
        specimen = Stage(sets, schedules.first())
        run(options(invocations, insideKCas), Subject::class.java)
    }

    /** Runs Lincheck on any subject that resets the descriptor pool, and fails if its search was void. */
    fun run(options: ModelCheckingOptions, subject: Class<*>) {
        val logged = log.readText().length
        DescriptorPool.restoredAfter { options.check(subject) }
        val warning = log.readText().drop(logged).lines().find { "Cannot reproduce" in it }
        check(warning == null) { "state leaks between invocations: $warning" }
    }

    private fun options(invocations: Int, insideKCas: Boolean) = ModelCheckingOptions().apply {
        for (schedule in schedules.values) {
            val threads = schedule.threads.map { calls -> calls.map { actor(it.method, it.key) } }
            val first = listOf(actor("begin", schedule.name))
            addCustomScenario(ExecutionScenario(first, threads, listOf(actor("audit", null)), null))
        }
        iterations(0)
        invocationsPerIteration(invocations)
        sequentialSpecification(Specification::class.java)
        minimizeFailedScenario(false)
        checkObstructionFreedom(sets.isLockFree)
        loopIterationsBeforeThreadSwitch(LONGEST_LOOP)
        loopBound(2 * LONGEST_LOOP)

        // A switch in code that touches only constants or a thread's own data shows nothing new.
        val unshared = listOf("Slot", "Sizing", "Block").map { "$ENGINE.$it" } + Stage::class.java.name
        addGuarantee(forClasses { it in unshared }.allMethods().ignore())
        addGuarantee(forClasses(ModelChecker::class.java.name).allMethods().ignore())
        val header = setOf("home", "capacity", "depth", "most", "fewest", "lastSlot", "allocate", "seal") +
            setOf("homeOfHash", "lines", "line", "stripe", "isCheckDue")
        addGuarantee(forClasses("$ENGINE.Segment").methods { it in header }.ignore())
        addGuarantee(forClasses("$ENGINE.Rebuild").methods("copy", "betterCapacity").ignore())
        addGuarantee(forClasses("$KCAS.Descriptor").methods("add").ignore())
        if (!insideKCas) {
            addGuarantee(forClasses("$KCAS.Pool").methods("claim").ignore())
            addGuarantee(forClasses("$KCAS.Descriptor").methods("release").ignore())
            addGuarantee(forClasses("$KCAS.Attempt").methods("commit").treatAsAtomic())
        }
    }

    private fun actor(method: String, argument: Any?) =
        Actor(Subject::class.java.methods.single { it.name == method }, listOfNotNull(argument))
}
