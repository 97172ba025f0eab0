package dev.sherwood.robinhood.internal.core;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What the calls of {@code compute} and {@code merge} share. Each reads a value, runs the caller's function with
 * nothing held, and writes the result if the value is still the same. Otherwise it is <em>defeated</em>, and starts
 * again.
 *
 * <p>A function that keeps changing the very entry that it is computing would defeat itself for ever. Nothing tells
 * such a write from a rival's, so a call that has lost many times in a row puts a watch on its key while its function
 * runs, and writers look for a watch of their own thread.
 */
public final class Reentry implements AutoCloseable {
    /** Rivals alone seldom win so often. */
    private static final int DEFEATS_BEFORE_WATCH = 16;

    /** A rival that has won runs on for a while with the entry in its cache, which is faster than taking turns. */
    private static final int SPINS = 128;

    private static final int MOST_DOUBLINGS = 3;

    private static final int QUEUES = 64;
    /** The watches of all tables, by thread, so that a table needs no field and a writer seldom sees another's. */
    private static final Queue<Reentry>[] WATCHES = queues();

    /** How many there are. Nearly always it is none, and a writer need not look for its queue. */
    private static final AtomicInteger OPEN = new AtomicInteger();

    private final Tree table;
    private final long name;
    private final Object key;
    /** Null once it has ended. Only that thread writes it, and no other can find itself here. */
    private @Nullable Thread thread = Thread.currentThread();

    private Reentry(Tree table, long name, Object key) {
        this.table = table;
        this.name = name;
        this.key = key;
    }

    @SuppressWarnings({"unchecked", "rawtypes"}) // An array cannot be made with its type argument.
    private static Queue<Reentry>[] queues() {
        Queue<Reentry>[] queues = new Queue[QUEUES];
        for (int index = 0; index < QUEUES; index++) {
            queues[index] = new ConcurrentLinkedQueue<>();
        }
        return queues;
    }

    private static Queue<Reentry> ownQueue() {
        return WATCHES[(int) Thread.currentThread().getId() & (QUEUES - 1)];
    }

    /** Follows a defeat. */
    public static void pause(long earlierDefeats) {
        for (int spins = SPINS << Math.min(earlierDefeats, MOST_DOUBLINGS); spins > 0; spins--) {
            Thread.onSpinWait();
        }
    }

    /** Returns null if it is too early for a watch. The name is any number by which the table knows the key. */
    public static @Nullable Reentry watch(long defeats, Tree table, long name, Object key) {
        if (defeats < DEFEATS_BEFORE_WATCH) {
            return null;
        }
        Reentry watch = new Reentry(table, name, key);
        ownQueue().add(watch);
        OPEN.incrementAndGet();
        return watch;
    }

    /** A watch compares by identity, so this calls no method of the key. */
    @Override
    public void close() {
        // First, since the removal can run out of heap or stack.
        thread = null;
        OPEN.decrementAndGet();
        ownQueue().remove(this);
    }

    /** Throws if the calling thread watches this key. */
    public static void refuse(Tree table, long name, Object key) {
        if (mayBeWatching()) {
            search(table, name, key);
        }
    }

    /** Whether the calling thread may be watching a key. */
    public static boolean mayBeWatching() {
        return OPEN.get() != 0 && !ownQueue().isEmpty();
    }

    private static void search(Tree table, long name, Object key) {
        for (Reentry watch : ownQueue()) {
            if (watch.thread == Thread.currentThread()
                    && watch.table == table
                    && watch.name == name
                    && (watch.key == key || watch.key.equals(key))) {
                throw new IllegalStateException("recursive update: a function keeps writing the key that it computes");
            }
        }
    }
}
