package dev.sherwood.kcas;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The descriptors. A thread claims one for the length of an operation, so nothing is kept for a thread. The search
 * starts from the thread's id, which leads it back to a descriptor that is still in its cache.
 */
final class Pool {
    /** Enough that running threads seldom start from the same descriptor. A power of two. */
    private static final int INITIAL_SIZE =
            Integer.highestOneBit(Math.max(64, 4 * Runtime.getRuntime().availableProcessors()));

    private static final VarHandle DESCRIPTORS;

    static {
        try {
            DESCRIPTORS = MethodHandles.lookup().findStaticVarHandle(Pool.class, "descriptors", Descriptor[].class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    private static volatile Descriptor[] descriptors = extend(new Descriptor[0], INITIAL_SIZE);

    /** Spins that cover a running rival's handful of cache misses. Model checkers set it to zero. */
    private static int patience = 48;

    private Pool() {}

    static Descriptor claim() {
        Descriptor[] all = descriptors;
        int start = (int) threadId();
        Descriptor usual = all[start & (all.length - 1)];
        if (usual.forgetRival()) {
            BackOff.giveWay();
        }
        return usual.tryClaim() ? usual : search(start);
    }

    private static Descriptor search(int start) {
        while (true) {
            Descriptor[] all = descriptors;
            for (int step = 1; step <= all.length; step++) {
                Descriptor candidate = all[(start + step) & (all.length - 1)];
                if (candidate.tryClaim()) {
                    return candidate;
                }
            }
            if (all.length == Mark.IDS) {
                throw new IllegalStateException("all " + Mark.IDS + " K-CAS descriptors are in use");
            }
            DESCRIPTORS.compareAndSet(all, extend(all, 2 * all.length));
        }
    }

    private static Descriptor[] extend(Descriptor[] old, int size) {
        Descriptor[] all = Arrays.copyOf(old, size);
        for (int id = old.length; id < size; id++) {
            all[id] = new Descriptor(id);
        }
        return all;
    }

    static Descriptor named(long mark) {
        return descriptors[Mark.id(mark)];
    }

    static long threadId() {
        return Thread.currentThread().getId();
    }

    static int patience() {
        return patience;
    }

    /** Starts afresh, for a model checker that must replay a schedule. No operation may be in flight. */
    static void reset(int size, int spins) {
        FirstUse.prepare();
        descriptors = extend(new Descriptor[0], size);
        patience = spins;
    }
}
