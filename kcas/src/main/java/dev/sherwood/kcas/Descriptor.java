package dev.sherwood.kcas;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A reusable record of one operation: its entries, and a status that pairs a sequence number with a state.
 *
 * <pre>
 *            claim              owner's CAS
 *   FREE ------------> OPEN ------------------> SUCCEEDED --+
 *    ^                  |  \  a rival aborts it    ^        |
 *    |                  |   `-----------> FAILED --|--------+
 *    |                  | (+1)        (+1) |  ^    |        |
 *    |                  `----> HELPED <----'  |    |        |
 *    |                           `------------+----'        |
 *    `-------------------------- (+1) ----------------------'
 * </pre>
 *
 * <p>Each (+1) takes a new sequence number. Invariant: the number advances only when no word holds its mark and none
 * can come to. So a CAS that replaces a mark proves, by succeeding, that what was read from here for it was current.
 */
final class Descriptor extends EntryList implements KCasWords.Entries {
    static final int FREE = 0;
    /** The owner is filling it, or making the abortable attempt. */
    static final int OPEN = 1;
    /** Anyone may carry it forward, and nobody may abort it. */
    static final int HELPED = 2;

    static final int SUCCEEDED = 3;
    static final int FAILED = 4;

    private static final int STATE_BITS = 3;
    private static final int STATE = (1 << STATE_BITS) - 1;
    private static final long NOBODY = -1;
    private static final VarHandle STATUS;

    static {
        try {
            STATUS = MethodHandles.lookup().findVarHandle(Descriptor.class, "status", long.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    final Rdcss rdcss;
    private volatile long status;

    // The owner's alone.
    private long mark;
    private int exposures;
    private int homeLength;
    // Only a thread itself writes its id here, and it erases it again, so no race can show it a false match.
    private long planner = NOBODY;

    /** Only advice, so it is read and cleared with no claim. */
    private boolean metRival;

    Descriptor(int id) {
        mark = Mark.ofOperation(id, 0);
        rdcss = new Rdcss(id);
    }

    boolean tryClaim() {
        long seen = status;
        if ((seen & STATE) != FREE || !STATUS.compareAndSet(this, seen, seen + OPEN)) {
            return false;
        }
        // A helper of an earlier operation that sees one of our entries must also see that its status has gone.
        VarHandle.storeStoreFence();
        return true;
    }

    /**
     * Returns it to the pool. If a stack overflow cut its owner short, a word may still refer to it; it then stays
     * out of use, and rivals settle those words as they would for a thread that had stopped.
     */
    void release() {
        if (exposures == 0) {
            clear();
            renew(FREE);
        }
    }

    /** Brackets the time during which a word may refer to this descriptor. */
    void expose() {
        exposures++;
    }

    void withdraw() {
        exposures--;
    }

    void noteRival() {
        metRival = true;
    }

    /** Whether its last operation met a rival. It says so once. */
    boolean forgetRival() {
        if (!metRival) {
            return false;
        }
        metRival = false;
        return true;
    }

    long mark() {
        return mark;
    }

    /** Takes the next sequence number. The release store hands the plain fields to the next claimer or helper. */
    void renew(int state) {
        mark = Mark.next(mark);
        STATUS.setRelease(this, status(mark, state));
    }

    /** The state of the operation with this mark, or {@link #FREE} if it is over. */
    int state(long mark) {
        long seen = status;
        return seen >>> STATE_BITS == Mark.sequence(mark) ? (int) seen & STATE : FREE;
    }

    boolean decide(long mark, int from, int to) {
        return STATUS.compareAndSet(this, status(mark, from), status(mark, to));
    }

    private static long status(long mark, int state) {
        return (Mark.sequence(mark) << STATE_BITS) | state;
    }

    /** Lets a caller's plan add entries, from this thread and during this call only. */
    boolean lendTo(KCasWords.Plan plan, long[] home, int index, long a, long b, long c) {
        homeLength = home.length;
        planner = Pool.threadId();
        try {
            return plan.fill(this, home, index, a, b, c);
        } finally {
            planner = NOBODY;
        }
    }

    @Override
    public void add(int index, long expected, long updated) {
        checkPlanner();
        append(KCasWords.checkIndex(index, homeLength), expected, updated);
    }

    @Override
    public void add(long[] words, int index, long expected, long updated) {
        checkPlanner();
        append(words, KCasWords.checkIndex(index, words.length), expected, updated);
    }

    void addReference(@Nullable Object[] words, int index, @Nullable Object expected, @Nullable Object updated) {
        checkPlanner();
        append(words, KCasWords.checkIndex(index, words), expected, updated);
    }

    private void checkPlanner() {
        if (planner != Pool.threadId()) {
            throw new IllegalStateException("entries can be added only during their plan's call, by its thread");
        }
    }
}
