package dev.sherwood.robinhood.internal.table;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Catches a function that keeps changing the very entry that it is computing, which would defeat its own commit for
 * ever. Nothing tells such a write from a rival's, so a call that has lost many times in a row puts a watch on its key
 * while its function runs, and writers look for a watch of their own thread.
 */
final class Reentry {
    /** Rivals alone seldom win so often. */
    static final int DEFEATS_BEFORE_WATCH = 16;

    private static final int QUEUES = 64;
    /** The watches of all tables, by thread, so that a table needs no field and a writer seldom sees another's. */
    private static final Queue<Reentry>[] WATCHES = queues();

    private final Table table;
    private final long hash;
    private final Object key;
    /** Null once it has ended. Only that thread writes it, and no other can find itself here. */
    private @Nullable Thread thread = Thread.currentThread();

    private Reentry(Table table, long hash, Object key) {
        this.table = table;
        this.hash = hash;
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

    static Reentry watch(Table table, long hash, Object key) {
        Reentry watch = new Reentry(table, hash, key);
        ownQueue().add(watch);
        return watch;
    }

    /** A watch compares by identity, so this calls no method of the key. */
    void end() {
        // First, since the removal can run out of heap or stack.
        thread = null;
        ownQueue().remove(this);
    }

    /** Throws if the calling thread watches this key. */
    static void refuse(Table table, long hash, Object key) {
        if (!ownQueue().isEmpty()) {
            search(table, hash, key);
        }
    }

    /** Whether the calling thread may be watching a key. */
    static boolean mayBeWatching() {
        return !ownQueue().isEmpty();
    }

    private static void search(Table table, long hash, Object key) {
        for (Reentry watch : ownQueue()) {
            if (watch.thread == Thread.currentThread()
                    && watch.table == table
                    && watch.hash == hash
                    && (watch.key == key || watch.key.equals(key))) {
                throw new IllegalStateException("recursive update: a function keeps writing the key that it computes");
            }
        }
    }
}
