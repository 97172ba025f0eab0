package dev.sherwood.robinhood.internal.table;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Catches a function that keeps changing the very entry that it is computing, which would defeat its own commit for
 * ever. Nothing tells such a write from a rival's, so a call that has lost many times in a row puts a watch on its key
 * while its function runs, and writers look for a watch of their own thread.
 */
final class Reentry {
    /** Rivals alone seldom win so often, and a watch costs every writer a little while it stands. */
    static final int DEFEATS_BEFORE_WATCH = 16;

    private final Queue<Watch> watches = new ConcurrentLinkedQueue<>();

    /** It compares by identity, so that taking it away calls no method of the key. */
    final class Watch {
        /** Null once it has ended. Only that thread writes it, and no other can find itself here. */
        private @Nullable Thread thread = Thread.currentThread();

        private final long hash;
        private final @Nullable Object key;

        private Watch(long hash, @Nullable Object key) {
            this.hash = hash;
            this.key = key;
        }

        void end() {
            // First, since the removal can run out of heap or stack.
            thread = null;
            watches.remove(this);
        }
    }

    Watch watch(long hash, @Nullable Object key) {
        Watch watch = new Watch(hash, key);
        watches.add(watch);
        return watch;
    }

    /** Throws if the calling thread watches this key. A {@code long} is all in its hash, and passes null. */
    void refuse(long hash, @Nullable Object key) {
        if (!watches.isEmpty()) {
            search(hash, key);
        }
    }

    private void search(long hash, @Nullable Object key) {
        for (Watch watch : watches) {
            if (watch.thread == Thread.currentThread() && watch.hash == hash && Objects.equals(watch.key, key)) {
                throw new IllegalStateException("recursive update: a function keeps writing the key that it computes");
            }
        }
    }
}
