package dev.sherwood.robinhood.internal.bulk;

/** How many keys a bulk call may hold in scratch arrays at one time. */
public final class Scratch {
    /** The scratch for so few is no larger than a segment. */
    private static final int ALWAYS = 1 << 14;
    /** A key takes up to 12 bytes of scratch, and up to 43 of a table that it has made grow. */
    private static final int BYTES_EACH = 64;

    private Scratch() {}

    /** As many of the keys as the free heap has ample room for. Garbage counts as used, which errs on the safe side. */
    public static int keysOf(int wanted) {
        if (wanted <= ALWAYS) {
            return wanted;
        }
        Runtime runtime = Runtime.getRuntime();
        long free = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
        return (int) Math.min(wanted, Math.max(ALWAYS, free / BYTES_EACH));
    }
}
