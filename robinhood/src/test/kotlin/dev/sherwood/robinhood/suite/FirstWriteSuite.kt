package dev.sherwood.robinhood.suite

import io.kotest.core.spec.style.FunSpec
import kotlin.concurrent.thread
import kotlin.system.exitProcess

/** The keys of a [Trial] run from zero to this. They are enough to make a table shift, grow and shrink. */
const val TRIAL_KEYS = 60

/** A write that can be made once for each key, a test of its effect, and a check of what it wrote to. */
class Trial(val write: (Int) -> Any?, val isDone: (Int) -> Boolean, val validate: () -> Unit = {})

/** Kinds of write, by name. It must be a class with a constructor of no arguments, for a child JVM to make. */
interface Trials {
    val trials: Map<String, () -> Trial>
}

private val quickStart = listOf("-XX:TieredStopAtLevel=1", "-XX:MaxJavaStackTraceDepth=16", "-XX:-UsePerfData")

/** Makes each kind of write the first of a new JVM, with no heap or no stack to spare, and then with more and more. */
abstract class FirstWriteSuite(writes: Trials, shortages: List<String> = listOf("heap", "stack")) :
    FunSpec({
        val cases = shortages.flatMap { shortage -> writes.trials.keys.map { shortage to it } }
        for ((shortage, name) in cases.sample(oneIn = 17)) {
            test("a full $shortage in the first $name loses nothing, and harms no later call") {
                runJvm(Ballast.flags + quickStart, FirstWrite::class.java, writes.javaClass.name, name, shortage)
            }
        }
    })

/** It exits normally only if the write and all later ones behave. */
object FirstWrite {
    private const val STACK_BYTES = 200_000L

    /** The arguments are the name of a [Trials] class, that of one of its trials, and "heap" or "stack". */
    @JvmStatic
    fun main(args: Array<String>) {
        val (type, name, shortage) = args
        val writes = Class.forName(type).getConstructor().newInstance() as Trials
        thread(isDaemon = true) { Thread.sleep(hangSeconds * 1000).also { exitProcess(2) } }
        // The trials box their keys, and return Unit, which must not be loaded after a write.
        listOf("kotlin.Unit", "java.lang.Long\$LongCache").forEach { Class.forName(it) }
        val trial = writes.trials.getValue(name)()
        check((0 until TRIAL_KEYS).none(trial.isDone)) { "the trial has nothing to do" }
        if (shortage == "heap") withFullHeap(trial) else withFullStack(trial)
        check((0 until TRIAL_KEYS).all(trial.isDone)) { "a write was lost" }
        for ((later, make) in writes.trials) {
            val next = make()
            for (key in 0 until TRIAL_KEYS) next.write(key)
            check((0 until TRIAL_KEYS).all(next.isDone)) { "a later $later was lost" }
            next.validate()
        }
    }

    private fun withFullHeap(trial: Trial) {
        val ballast = Ballast()
        var key = 0
        var refused = true
        ballast.fill()
        while (key < TRIAL_KEYS) {
            if (fits { trial.write(key) }) {
                key++
            } else {
                refused = !trial.isDone(key)
                if (!refused || !ballast.freePiece()) break
            }
        }
        ballast.freeAll()
        check(refused) { "the write of key $key threw after it had taken effect" }
        check(key == TRIAL_KEYS) { "a megabyte is not enough to write key $key" }
        trial.validate()
    }

    /** A stack overflow may leave the count too high, so there is no validation. */
    private fun withFullStack(trial: Trial) {
        fun descend(key: Int) {
            try {
                descend(key)
            } catch (_: StackOverflowError) {
                // If this overflows too, the frame above tries again.
                if (!trial.isDone(key)) trial.write(key)
            }
        }
        Thread(null, { repeat(TRIAL_KEYS, ::descend) }, "deep", STACK_BYTES).apply { start() }.join()
    }
}
