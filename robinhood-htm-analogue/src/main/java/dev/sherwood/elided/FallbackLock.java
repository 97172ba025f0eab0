package dev.sherwood.elided;

import dev.sherwood.robinhood.internal.segment.Segment;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * The real lock: one for a table, which parks its waiters and starves none. Its holder names a hash, and no speculative
 * write starts in that hash's segment, or in whatever replaces it. So the holder is delayed only by the writes that
 * were already under way, at most one for each thread. Other segments go on speculating, which keeps one fallback from
 * dragging every thread into the queue.
 */
final class FallbackLock {
    private static final int NOBODY = -1;
    /** The longest back-off is 2^7 spins: a few microseconds. */
    private static final int MAX_DOUBLINGS = 7;
    /** A writer that has not finished by now has lost its core, and needs ours. */
    private static final int WAITS_BEFORE_PARKING = 8;

    private static final long PARK_NANOS = 50_000;
    /** Enough to hide the cost of waking the thread whose turn then comes. */
    private static final int MAX_OVERTAKES = 4096;

    private final ReentrantLock lock = new ReentrantLock(true);
    private final boolean spins;
    private volatile int heldFor = NOBODY;
    /** Since the queue last moved. Only the holder writes it. */
    private volatile int overtakes;

    /** A model checker turns spinning off, as it would only multiply the schedules. */
    FallbackLock(boolean spins) {
        this.spins = spins;
    }

    /** A holder may lock again, for the same hash. */
    void lock(long hash) {
        if (!tryOvertake()) {
            lock.lock();
            if (lock.getHoldCount() == 1) {
                overtakes = 0;
            }
        }
        heldFor = (int) hash & Integer.MAX_VALUE;
    }

    /**
     * Takes the lock ahead of any parked thread, a bounded number of times. Waking one costs a hundred operations, and
     * under strict fairness every operation would pay that once a queue had formed.
     */
    private boolean tryOvertake() {
        for (int tries = 0; tries <= (spins ? WAITS_BEFORE_PARKING : 0) && overtakes < MAX_OVERTAKES; tries++) {
            if (lock.tryLock()) {
                if (lock.hasQueuedThreads()) {
                    int soFar = overtakes;
                    overtakes = soFar + 1;
                }
                return true;
            }
            backOff(tries);
        }
        return false;
    }

    void unlock() {
        if (lock.getHoldCount() == 1) {
            heldFor = NOBODY;
        }
        lock.unlock();
    }

    boolean isHeldByCurrentThread() {
        return lock.isHeldByCurrentThread();
    }

    /**
     * Has the JDK load and initialize what it needs to queue and park a thread, which no lone thread otherwise does.
     */
    void rehearseWaiting() {
        awaitWriter(WAITS_BEFORE_PARKING);
        ReentrantReadWriteLock scratch = new ReentrantReadWriteLock();
        boolean interrupted = Thread.interrupted();
        scratch.readLock().lock();
        try {
            // A reader cannot become the writer, so this queues, and then times out.
            if (scratch.writeLock().tryLock(PARK_NANOS, TimeUnit.NANOSECONDS)) {
                throw new AssertionError("a read lock was upgraded");
            }
        } catch (InterruptedException e) {
            interrupted = true;
        } finally {
            scratch.readLock().unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Whether a speculative write to the segment of this hash must abort. */
    boolean excludes(long[] segment, long hash) {
        int held = heldFor;
        return held != NOBODY
                && ((held ^ (int) hash) & ((1 << Segment.depth(segment)) - 1)) == 0
                && !lock.isHeldByCurrentThread();
    }

    void backOff(int earlierAborts) {
        for (int left = spins ? 1 << Math.min(earlierAborts, MAX_DOUBLINGS) : 0; left > 0; left--) {
            Thread.onSpinWait();
        }
    }

    /** How the holder waits for a write that was under way. Writers wake nobody, so it sleeps for a fixed time. */
    void awaitWriter(long earlierWaits) {
        if (earlierWaits < WAITS_BEFORE_PARKING) {
            backOff((int) earlierWaits);
            return;
        }
        // An interrupted thread would not sleep.
        boolean interrupted = Thread.interrupted();
        LockSupport.parkNanos(this, PARK_NANOS);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
