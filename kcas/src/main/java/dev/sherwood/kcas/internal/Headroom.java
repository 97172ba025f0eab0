package dev.sherwood.kcas.internal;

import java.lang.ref.Reference;

/**
 * Checks that there is room to initialize classes. A class whose initializer runs out of heap or stack stays broken for
 * the life of the process, and so may the JDK's own. An error here breaks nothing, and the caller can try again.
 */
public final class Headroom {
    /** Linking the first {@code VarHandle} and lambda of a process keeps about a third of this. */
    private static final int BYTES = 256 * 1024;
    /** Over 32 KB of interpreted frames. Linking takes about half of that. */
    private static final int FRAMES = 400;

    private Headroom() {}

    /** Throws {@link OutOfMemoryError} or {@link StackOverflowError} unless there is room. */
    public static void check() {
        Reference.reachabilityFence(descend(FRAMES));
    }

    private static Object descend(int frames) {
        return frames == 0 ? new byte[BYTES] : descend(frames - 1);
    }
}
