package dev.sherwood.kcas.internal;

/**
 * Checks that there is room to initialize classes. A class whose initializer runs out of heap or stack stays broken for
 * the life of the process, and so may the JDK's own. An error here breaks nothing, and the caller can try again.
 */
public final class Headroom {
    /** More than the first {@code VarHandle} and lambda of a process keep. */
    private static final int BYTES = 256 * 1024;
    /** About 50 KB of stack when interpreted, and 30 KB if a caller's retries have had it compiled. */
    private static final int FRAMES = 200;

    private Headroom() {}

    /** Throws {@link OutOfMemoryError} or {@link StackOverflowError} unless there is room. */
    public static void check() {
        descend(FRAMES, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
    }

    /** Every argument is needed after the call, which keeps a compiled frame large too. */
    private static long descend(
            int frames, long a, long b, long c, long d, long e, long f, long g, long h, long i, long j) {
        if (frames == 0) {
            return System.identityHashCode(new byte[BYTES]);
        }
        long below = descend(frames - 1, b, c, d, e, f, g, h, i, j, a);
        return ((((below ^ a) * b + c) * d + e) * f + g) * h + (i ^ below) * j;
    }
}
