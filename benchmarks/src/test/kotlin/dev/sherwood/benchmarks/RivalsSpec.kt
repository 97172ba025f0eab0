package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.rivals.ChainedTable
import dev.sherwood.benchmarks.rivals.FixedTable
import dev.sherwood.benchmarks.rivals.HopscotchTable
import dev.sherwood.benchmarks.rivals.PaperTable
import dev.sherwood.benchmarks.rivals.ProbingTable
import dev.sherwood.benchmarks.workloads.Crew
import dev.sherwood.robinhood.model.ModelChecker
import dev.sherwood.robinhood.suite.DescriptorPool
import dev.sherwood.robinhood.suite.effort
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import org.jetbrains.kotlinx.lincheck.Actor
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions
import org.jetbrains.lincheck.datastructures.forClasses
import java.util.IntSummaryStatistics
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random

private const val BUCKETS = 16
private const val INVOCATIONS = 150
private const val SLOT_REUSED = "+1 +2 | ?3 ?3 | -2 +3"

/** The key with each name: its tens are the key's home. */
private val keys = ChainedTable(BUCKETS).let { table ->
    LongArray(10 * BUCKETS) { name -> (0L..9999).filter { table.home(it) == name / 10 }[name % 10] }
}

/** The table as Lincheck calls it. Lincheck makes its subjects with no arguments. */
class Subject {
    private val table = create()

    init {
        DescriptorPool.reset(size = 4, spins = 0)
    }

    fun add(name: Int) = table.add(keys[name])

    fun remove(name: Int) = table.remove(keys[name])

    fun contains(name: Int) = table.contains(keys[name])

    /** Not atomic, so that the checker can show that it works. */
    fun toggle(name: Int) = if (contains(name)) remove(name) else add(name)

    companion object {
        lateinit var create: () -> FixedTable
    }
}

class Model {
    private val names = HashSet<Int>()

    fun add(name: Int) = names.add(name)

    fun remove(name: Int) = names.remove(name)

    fun contains(name: Int) = names.contains(name)

    fun toggle(name: Int) = remove(name) || add(name)
}

/** The calls before a race, and those of each thread. A call adds (+), removes (-), looks up (?) or toggles (~). */
private val races = listOf(
    "+1 +2 | +2 | -1",
    "+1 +2 +3 | ?2 | -1",
    "+1 | -1 | +2",
    "+1 | +2 | -1 +2",
    "+1 +2 | -1 | -2 +2",
    "+1 +2 +3 | -3 | -2 +4",
    "+151 +152 +1 | +152 | -151",
    "+1 | +2 | +2 | -1 +2",
    SLOT_REUSED,
    "+1 +11 +21 +31 | ?11 | +2",
    "+1 +11 +21 +31 | +2 | -11 +12",
)

private fun scenario(race: String): ExecutionScenario {
    fun calls(text: String) = text.trim().split(" ").map { call ->
        val method = mapOf('+' to "add", '-' to "remove", '?' to "contains", '~' to "toggle").getValue(call.first())
        Actor(Subject::class.java.getMethod(method, Int::class.java), listOf(call.drop(1).toInt()))
    }
    val parts = race.split("|").map(::calls)
    // Removing each key and then looking for it finds one that was lost or stored twice.
    val names = Regex("\\d+").findAll(race).map { it.value }.distinct()
    val audit = calls(names.joinToString(" ") { "?$it" } + names.joinToString("") { " -$it ?$it" })
    return ExecutionScenario(parts.first(), parts.drop(1), audit, null)
}

private fun modelCheck(races: List<String>, invocations: Int, create: () -> FixedTable) {
    Subject.create = create
    val options = ModelCheckingOptions().iterations(0).invocationsPerIteration(invocations * effort)
        .sequentialSpecification(Model::class.java).minimizeFailedScenario(false)
        .checkObstructionFreedom(create() !is HopscotchTable)
        .loopIterationsBeforeThreadSwitch(20).loopBound(100)
        // K-CAS has its own checks.
        .addGuarantee(forClasses("dev.sherwood.kcas.Attempt").methods("commit").treatAsAtomic())
        .addGuarantee(forClasses("dev.sherwood.kcas.Pool").methods("claim").ignore())
        .addGuarantee(forClasses("dev.sherwood.kcas.Descriptor").methods("add", "release").ignore())
    races.forEach { options.addCustomScenario(scenario(it)) }
    ModelChecker.run(options, Subject::class.java)
}

class RivalsSpec :
    FunSpec({
        test("the checker switches threads inside a table") {
            shouldThrow<AssertionError> { modelCheck(listOf("+1 | ~2 | ~2"), INVOCATIONS) { ChainedTable(BUCKETS) } }
                .message shouldContain "Invalid execution results"
        }

        // Shards and neighbourhoods so small that a few keys cross and fill them.
        val rivals = mapOf<String, (Int) -> FixedTable>(
            "Hopscotch" to { HopscotchTable(it, if (it == BUCKETS) 4 else 32, 1) },
            "Probing" to ::ProbingTable,
            "Chaining" to ::ChainedTable,
            "Paper" to { PaperTable(it, 1) },
        )
        test("Hopscotch does not find a key that is in its slot but not yet in its bucket") {
            modelCheck(listOf(SLOT_REUSED), depth(10, 4 * INVOCATIONS)) { rivals.getValue("Hopscotch")(BUCKETS) }
        }

        for ((name, create) in rivals) {
            test("$name behaves as a HashSet does, up to a load of 80%") {
                val (table, model, random) = Triple(create(1024), HashSet<Long>(), Random(6))
                val space = List(1024) { random.nextLong(Long.MAX_VALUE) }
                repeat(depth(10_000, 100_000)) {
                    val key = space.random(random)
                    when (random.nextInt(10)) {
                        0 -> table.remove(key) shouldBe model.remove(key)
                        in 1..4 -> table.add(key) shouldBe model.add(key)
                        else -> table.contains(key) shouldBe (key in model)
                    }
                }
                IntSummaryStatistics().also(table::forEachProbeLength).count shouldBe model.size
            }

            test("$name accounts for every key under contention") {
                val (table, seeds) = create(128) to AtomicInteger()
                val space = Random(6).let { random -> List(96) { random.nextLong(Long.MAX_VALUE) } }
                val nets = Crew(6).use { crew ->
                    crew.onEachThread {
                        val (net, random) = IntArray(space.size) to Random(seeds.incrementAndGet())
                        repeat(depth(20_000, 200_000) * effort) {
                            val i = random.nextInt(space.size)
                            if (random.nextBoolean()) {
                                if (table.add(space[i])) net[i]++
                            } else if (table.remove(space[i])) {
                                net[i]--
                            }
                        }
                        net
                    }
                }
                space.indices.map { i -> nets.sumOf { it[i] } } shouldBe space.map { if (table.contains(it)) 1 else 0 }
            }

            test("$name is linearizable") {
                modelCheck(depth(races.slice(races.indices step 3), races), depth(10, INVOCATIONS)) { create(BUCKETS) }
            }
        }
    })
