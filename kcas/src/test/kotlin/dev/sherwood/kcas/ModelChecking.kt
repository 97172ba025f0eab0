package dev.sherwood.kcas

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldNotContain
import org.jetbrains.lincheck.datastructures.DSLScenarioBuilder
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions
import org.jetbrains.lincheck.datastructures.forClasses
import org.jetbrains.lincheck.util.Logger
import java.io.ByteArrayOutputStream
import java.io.PrintStream
import kotlin.reflect.KClass

/** More turns than any loop takes over a scenario's few words, so that only a real spin counts as one. */
private const val LONGEST_LOOP = 50

/** Registers a spec's races. Each takes Lincheck a second to start, so the plain build has one in five. */
class Races(private val spec: FunSpec) {
    private var count = 0

    operator fun invoke(name: String, race: () -> Unit) {
        if (isThorough || count++ % 5 == 0) spec.test(name) { race() }
    }
}

/**
 * Checks that a scenario is linearizable and obstruction-free. The subject's constructor must call `Pool.reset`.
 *
 * @param coarse whether to switch threads only at steps that a rival can tell apart, which reaches deeper schedules
 */
fun modelCheck(
    subject: KClass<*>,
    specification: KClass<*>,
    invocations: Int,
    coarse: Boolean = true,
    scenario: DSLScenarioBuilder.() -> Unit,
) {
    val options = ModelCheckingOptions()
        .iterations(0)
        .invocationsPerIteration(scaled(invocations))
        .checkObstructionFreedom()
        .loopIterationsBeforeThreadSwitch(LONGEST_LOOP)
        .loopBound(2 * LONGEST_LOOP)
        .minimizeFailedScenario(false)
        .sequentialSpecification(specification.java)
        .addCustomScenario(scenario)
        .addGuarantee(forClasses(FirstUse::class.java.name).allMethods().ignore())
    if (coarse) options.skipPrivateSteps()
    // Lincheck only prints this, and passes, when state has leaked between invocations and its search is void.
    loggedBy { withPool(1) { options.check(subject.java) } } shouldNotContain "Cannot reproduce the interleaving"
}

private fun ModelCheckingOptions.skipPrivateSteps() {
    val lists = forClasses(EntryList::class.java.name, Descriptor::class.java.name)
    val ownerOnly = arrayOf(
        "mark", "expose", "withdraw", "size", "compareOnly", "holdsObjects", "holdsReferenceWords", "containerOr",
        "refuseRepeats", "ownNumbers", "ownIndex", "ownValue", "noteRival", "forgetRival",
    )
    addGuarantee(lists.methods(*ownerOnly).ignore())
    addGuarantee(
        lists.methods("lendTo", "sort", "nameContainers", "clear", "renew", "find", "container").treatAsAtomic(),
    )
    addGuarantee(lists.methods("index", "value", "reference").treatAsAtomic())
    addGuarantee(forClasses(Pool::class.java.name).methods("named", "patience", "threadId").ignore())
}

/** Lincheck's logger keeps the `System.err` that it first sees, so one buffer has to serve every check. */
private val log = ByteArrayOutputStream().also { buffer ->
    val err = System.err
    System.setErr(PrintStream(buffer, true))
    try {
        Logger.write("probe")
    } finally {
        System.setErr(err)
    }
    check(buffer.toString() == "probe") { "Lincheck's log cannot be captured: it was used before modelCheck" }
}

private fun loggedBy(body: () -> Unit): String {
    log.reset()
    body()
    return log.toString().also(System.err::print)
}
