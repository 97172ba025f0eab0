package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import io.kotest.assertions.withClue
import io.kotest.matchers.shouldBe
import java.io.File
import java.util.SplittableRandom
import java.util.concurrent.CyclicBarrier
import java.util.concurrent.ExecutionException
import java.util.concurrent.ExecutorCompletionService
import java.util.concurrent.Executors
import java.util.concurrent.TimeUnit

/** Multiplies the length of the long runs in a thorough build. */
val effort: Int = Integer.getInteger("sherwood.effort", 1)

/** Whether to test at full depth, as CI does. The plain build runs every kind of test, but briefly. */
val isThorough = java.lang.Boolean.getBoolean("sherwood.everyRace")

/** The length of a run in this build, given its length in CI. */
fun scaled(length: Int) = if (isThorough) length * effort else maxOf(1, length / 8)

/** All of the cases in a thorough build, and otherwise an even share of them. */
fun <T> List<T>.sample(oneIn: Int, from: Int = 0) = if (isThorough) this else slice(from until size step oneIn)

/** Only turns a hang into a failure; no passing run comes near it. */
val hangSeconds: Long = 120L * effort

/** Distinct keys, scattered over all 64 bits. */
fun randomKeys(count: Int, seed: Long = 1): LongArray = SplittableRandom(seed).longs(count.toLong()).toArray()

fun ConcurrentLongSet.with(keys: LongArray) = apply { addAll(keys) }

/** The first keys of a scan. */
fun ConcurrentLongSet.firstKeys(count: Int): LongArray = longIterator().let { LongArray(count) { _ -> it.nextLong() } }

/** Compares without regard to order, and counts a repeated key. */
infix fun LongArray.shouldBeKeys(expected: LongArray) {
    if (sortedArray().contentEquals(expected.sortedArray())) return
    val missing = expected.toSet() - toSet()
    val extra = toSet() - expected.toSet()
    throw AssertionError("$size keys for ${expected.size}: missing ${missing.take(5)}, extra ${extra.take(5)}")
}

/** The set holds just these distinct keys, by every way of asking, and its table is valid. */
infix fun ConcurrentLongSet.shouldHold(keys: LongArray) {
    Anatomy(this).validate()
    withClue("size") { size() shouldBe keys.size.toLong() }
    withClue("isEmpty") { isEmpty shouldBe keys.isEmpty() }
    withClue("keys found") { keys.count(::contains) shouldBe keys.size }
    toArray() shouldBeKeys keys
}

/** Runs the body on threads that start together, and throws the first failure. */
fun <T> onThreads(count: Int, body: (Int) -> T): List<T> {
    val pool = Executors.newFixedThreadPool(count) { Thread(it).apply { isDaemon = true } }
    val completions = ExecutorCompletionService<T>(pool)
    val start = CyclicBarrier(count)
    try {
        val results = List(count) { thread ->
            completions.submit {
                start.await()
                body(thread)
            }
        }
        repeat(count) { checkNotNull(completions.poll(hangSeconds, TimeUnit.SECONDS)) { "a thread hangs" }.get() }
        return results.map { it.get() }
    } catch (e: ExecutionException) {
        throw AssertionError(e.cause?.message, e)
    } finally {
        pool.shutdownNow()
    }
}

/** Runs a main class in a JVM of its own, which must exit normally, and returns what it printed. */
fun runJvm(flags: List<String>, main: Class<*>, vararg args: String): String {
    val output = File.createTempFile("jvm", ".log")
    val java = File(System.getProperty("java.home"), "bin/java").path
    val child = ProcessBuilder(listOf(java) + flags + "-cp" + System.getProperty("java.class.path") + main.name + args)
        .redirectErrorStream(true).redirectOutput(output).start()
    try {
        child.waitFor(hangSeconds, TimeUnit.SECONDS) shouldBe true
        return output.readText().also { withClue(it) { child.exitValue() shouldBe 0 } }
    } finally {
        child.destroyForcibly()
        output.delete()
    }
}

/** The K-CAS descriptor pool, which is not API. */
object DescriptorPool {
    private val type = Class.forName("dev.sherwood.kcas.Pool")
    private val reset = type.getDeclaredMethod("reset", Int::class.java, Int::class.java).apply { isAccessible = true }

    private fun read(field: String) = type.getDeclaredField(field).apply { isAccessible = true }.get(null)

    val descriptors get() = read("descriptors") as Array<*>

    fun reset(size: Int, spins: Int) {
        reset.invoke(null, size, spins)
    }

    /** Runs an action that resets the pool, and then gives it its usual size and patience again. */
    fun restoredAfter(action: () -> Unit) {
        val size = descriptors.size
        val spins = read("patience") as Int
        try {
            action()
        } finally {
            reset(size, spins)
        }
    }
}
