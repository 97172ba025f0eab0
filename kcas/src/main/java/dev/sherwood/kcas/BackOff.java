package dev.sherwood.kcas;

/** A pause between retries, so that rivals stop spoiling each other's work. It is bounded and waits for nobody. */
final class BackOff {
    /** The longest pause is 2^6 times the pool's patience: some tens of microseconds. */
    private static final int MAX_DOUBLINGS = 6;

    private BackOff() {}

    /**
     * Offers the core to another thread, before the operation that follows a conflict. With more threads than cores, a
     * crowd that only spun would starve the JVM's compiler, and run slow code for seconds. It comes before a descriptor
     * is claimed, or virtual threads that had yielded could hold them all.
     */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed rests on the yield.
    static void giveWay() {
        if (Pool.patience() > 0) {
            Thread.yield();
        }
    }

    /** Pauses for a time that doubles with each earlier failure. */
    static void after(int earlierFailures) {
        int doublings = Integer.compareUnsigned(earlierFailures, MAX_DOUBLINGS) < 0 ? earlierFailures : MAX_DOUBLINGS;
        for (int spins = Pool.patience() << doublings; spins > 0; spins--) {
            Thread.onSpinWait();
        }
    }
}
