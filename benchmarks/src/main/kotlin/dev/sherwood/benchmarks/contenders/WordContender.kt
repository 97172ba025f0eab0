package dev.sherwood.benchmarks.contenders

import dev.sherwood.kcas.KCasLongArray
import org.multiverse.api.GlobalStmInstance
import org.multiverse.api.StmUtils
import org.multiverse.api.callables.TxnVoidCallable
import java.util.concurrent.atomic.AtomicLongArray
import java.util.concurrent.locks.ReentrantLock
import java.util.logging.Level
import java.util.logging.Logger

/** Ways to add one to several words in one atomic step. */
public enum class WordContender(
    override val label: String,
    override val role: Role,
    private val make: (Int) -> Counters,
) : Entrant {
    KCAS("KCasLongArray", Role.OURS, ::KCasCounters),
    LOCK("one ReentrantLock", Role.JDK, ::LockedCounters),
    STRIPED("ordered striped locks", Role.PEER, ::StripedCounters),
    MULTIVERSE("Multiverse STM", Role.PEER, ::StmCounters),
    BARE("2k+2 bare CASes", Role.CONTROL, ::BareCounters),
    ;

    internal fun counters(size: Int) = make(size)
}

internal interface Counters {
    operator fun get(index: Int): Long

    /** One thread's way to add one to each of the distinct words that [indexes] names at the time. */
    fun incrementer(indexes: IntArray): Runnable
}

private class KCasCounters(size: Int) : Counters {
    private val words = KCasLongArray(size)

    override fun get(index: Int) = words[index]

    override fun incrementer(indexes: IntArray): Runnable {
        val expected = LongArray(indexes.size)
        val updated = LongArray(indexes.size)
        return Runnable {
            do {
                for (i in indexes.indices) {
                    val value = words[indexes[i]]
                    expected[i] = value
                    updated[i] = value + 1
                }
            } while (!words.compareAndSet(indexes, expected, updated))
        }
    }
}

private class LockedCounters(size: Int) : Counters {
    private val words = LongArray(size)
    private val lock = ReentrantLock()

    override fun get(index: Int) = words[index]

    override fun incrementer(indexes: IntArray) = Runnable {
        lock.lock()
        for (index in indexes) words[index]++
        lock.unlock()
    }
}

/** Up to 1,024 locks, few enough to stay in cache. They are taken in order, and twice if two words share one. */
private class StripedCounters(size: Int) : Counters {
    private val words = LongArray(size)
    private val locks = Array(minOf(size, 1024)) { ReentrantLock() }

    override fun get(index: Int) = words[index]

    override fun incrementer(indexes: IntArray): Runnable {
        val stripes = IntArray(indexes.size)
        return Runnable {
            for (i in indexes.indices) stripes[i] = indexes[i] and locks.size - 1
            stripes.sort()
            for (stripe in stripes) locks[stripe].lock()
            for (index in indexes) words[index]++
            for (stripe in stripes) locks[stripe].unlock()
        }
    }
}

/** An executor of its own, so that Multiverse picks its leanest transaction, and a callable that is made once. */
private class StmCounters(size: Int) : Counters {
    // Held, since a logger that is collected forgets its level, and Multiverse would announce itself in every fork.
    @Suppress("UnusedPrivateProperty")
    private val log = Logger.getLogger("org.multiverse").apply { level = Level.WARNING }
    private val words = Array(size) { StmUtils.newTxnLong(0) }
    private val executor = GlobalStmInstance.getGlobalStmInstance().newTxnFactoryBuilder()
        .setMaxRetries(Int.MAX_VALUE).setReadTrackingEnabled(false).setBlockingAllowed(false).newTxnExecutor()

    override fun get(index: Int) = words[index].atomicGet()

    override fun incrementer(indexes: IntArray): Runnable {
        val body = TxnVoidCallable { txn -> for (index in indexes) words[index].incrementAndGet(txn, 1) }
        return Runnable { executor.execute(body) }
    }
}

/** Not atomic: only the CASes that K-CAS makes, two on each word and two on a word of the thread's own. */
private class BareCounters(size: Int) : Counters {
    private val words = AtomicLongArray(size)

    override fun get(index: Int) = words[index]

    override fun incrementer(indexes: IntArray): Runnable {
        val status = AtomicLongArray(32)
        val seen = LongArray(indexes.size)
        return Runnable {
            for (i in indexes.indices) seen[i] = words[indexes[i]]
            status.compareAndSet(16, 0, 1)
            for (i in indexes.indices) words.compareAndSet(indexes[i], seen[i], seen[i])
            status.compareAndSet(16, 1, 0)
            for (i in indexes.indices) words.compareAndSet(indexes[i], seen[i], seen[i] + 1)
        }
    }
}
