package dev.sherwood.elided;

import static dev.sherwood.elided.Stripes.slot;

import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.table.Membership;
import dev.sherwood.robinhood.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The table whose operations speculate under striped versions, and take a lock when they have aborted too often.
 *
 * <p>A writer claims every stripe from its key's home to the end of its run. Words are sorted, so any key that it
 * moves has its home in one of those stripes. Hence the invariant: <b>while a stripe's version stands, no key at home
 * in it or before it arrives, leaves or moves in or beyond it.</b> A probe therefore validates its home's stripe alone,
 * however far it runs; what a later stripe's writer can show it is only an empty slot or a later word. An operation
 * that changes nothing is linearized at its validation, and a write in {@link Commit}.
 *
 * <p>A torn view is harmless: the last slot is always empty, so every probe ends within the array.
 */
class ElidedTable extends Table implements Membership {
    private enum Operation {
        CONTAINS,
        ADD,
        REMOVE,
        READ_BLOCK
    }

    private final FallbackLock lock;
    private final int budget;
    private final @Nullable Counters counters;
    /** Whether a first try may skip the bookkeeping, so that statistics which are off are not even tested for. */
    private final boolean direct;

    ElidedTable(Sizing sizing, ElisionOptions options) {
        this(sizing, randomSeed(), options, new FallbackLock(true));
    }

    ElidedTable(Sizing sizing, long seed, ElisionOptions options, FallbackLock lock) {
        super(sizing, seed);
        this.lock = lock;
        budget = options.abortBudget();
        counters = options.keepsStatistics() ? new Counters() : null;
        direct = budget > 0 && counters == null;
    }

    ElisionOptions options() {
        return ElisionOptions.defaults().withAbortBudget(budget).withStatistics(counters != null);
    }

    ElisionStatistics statistics() {
        if (counters == null) {
            throw new IllegalStateException("statistics are off; pass ElisionOptions.defaults().withStatistics(true)");
        }
        return new ElisionStatistics(counters);
    }

    /** The first try reads two slots with no branch that depends on where the key is, as the lock-free table does. */
    @Override
    public boolean containsHash(long hash) {
        if (!direct) {
            return persist(Operation.CONTAINS, hash, 0, null, null);
        }
        long word = Slot.word(hash);
        long[] segment = hint(hash);
        int home = Segment.homeOfHash(segment, hash);
        int versionIndex = Stripes.versionIndex(segment, Segment.stripe(segment, home));
        long version = Stripes.version(segment, versionIndex);
        long first = slot(segment, home);
        long last = slot(segment, home + 1);
        for (int index = home + Segment.WINDOW; Slot.precedes(last, word); index++) {
            last = slot(segment, index);
        }
        if (!Stripes.validate(segment, versionIndex, version) || Slot.isFrozen(first)) {
            // A frozen slot is no abort: it may still hold the answer.
            return persist(Operation.CONTAINS, hash, Slot.isFrozen(first) ? 0 : 1, null, null);
        }
        return Slot.eitherHolds(first, last, word);
    }

    @Override
    public final Table table() {
        return this;
    }

    @Override
    public boolean addHash(long hash) {
        return write(Operation.ADD, hash);
    }

    @Override
    public boolean removeHash(long hash) {
        return write(Operation.REMOVE, hash);
    }

    private boolean write(Operation operation, long hash) {
        if (!direct) {
            return persist(operation, hash, 0, null, null);
        }
        int outcome = speculate(operation, hash);
        return Outcome.isAbort(outcome) ? persist(operation, hash, 1, null, null) : outcome == Outcome.TRUE;
    }

    @Override
    public void read(Object leaf, long hash, Block block) {
        persist(Operation.READ_BLOCK, hash, 0, (long[]) leaf, block);
    }

    /** Speculates until the budget is spent, and then runs the same code under the lock, where it cannot starve. */
    private boolean persist(
            Operation operation, long hash, int spent, long @Nullable [] scanned, @Nullable Block block) {
        for (int aborts = spent; aborts < budget; aborts++) {
            if (aborts > 0) {
                lock.backOff(aborts);
            }
            int outcome = speculate(operation, hash, scanned, block);
            if (counters != null) {
                counters.record(outcome);
            }
            if (!Outcome.isAbort(outcome)) {
                return outcome == Outcome.TRUE;
            }
        }
        if (counters != null) {
            counters.record(Counters.FALLBACK);
        }
        lock.lock(hash);
        try {
            for (long waits = 0; ; waits++) {
                int outcome = speculate(operation, hash, scanned, block);
                if (!Outcome.isAbort(outcome)) {
                    return outcome == Outcome.TRUE;
                }
                lock.awaitWriter(waits);
            }
        } finally {
            lock.unlock();
        }
    }

    private int speculate(Operation operation, long hash, long @Nullable [] scanned, @Nullable Block block) {
        return scanned != null && block != null ? speculate(scanned, block) : speculate(operation, hash);
    }

    private int speculate(Operation operation, long hash) {
        long word = Slot.word(hash);
        long[] segment = hint(hash);
        int index = Segment.homeOfHash(segment, hash);
        int stripe = Segment.stripe(segment, index);
        int versionIndex = Stripes.versionIndex(segment, stripe);
        long version = Stripes.version(segment, versionIndex);
        long slot = slot(segment, index);
        while (Slot.precedes(slot, word)) {
            slot = slot(segment, ++index);
        }
        boolean present = Slot.holds(slot, word);
        boolean add = operation == Operation.ADD;
        boolean writes = operation != Operation.CONTAINS && present != add;
        if (writes && !Slot.isFrozen(slot)) {
            if (lock.excludes(segment, hash)) {
                return Outcome.LOCKED;
            }
            return Stripes.tryClaim(segment, versionIndex, version)
                    ? conclude(Commit.run(segment, stripe, index, word, add), segment, hash)
                    : Outcome.CONFLICT;
        }
        if (!Stripes.validate(segment, versionIndex, version)) {
            return Outcome.CONFLICT;
        }
        if (Slot.isFrozen(slot) && (writes || isReplaced(segment, hash))) {
            return conclude(Outcome.RESIZE, segment, hash);
        }
        return operation == Operation.CONTAINS && present ? Outcome.TRUE : Outcome.FALSE;
    }

    /** Does the resizing that an outcome calls for, now that no stripe is held. */
    private int conclude(int outcome, long[] segment, long hash) {
        if (outcome == Commit.TRUE_AND_SHRINK) {
            shrink(segment, hash);
            return Outcome.TRUE;
        }
        if (outcome == Outcome.RESIZE) {
            rebuild(segment, hash);
        }
        return outcome;
    }

    private static int speculate(long[] segment, Block block) {
        int index = block.start(segment);
        int first = Segment.stripe(segment, index);
        int last = Segment.stripe(segment, block.lastHome());
        long versions = Stripes.sumOfVersions(segment, first, last);
        while (block.offer(index, slot(segment, index))) {
            index++;
        }
        return versions >= 0 && Stripes.sumOfVersions(segment, first, last) == versions
                ? Outcome.TRUE
                : Outcome.CONFLICT;
    }

    /** It locks for the freeze alone. Lookups go on during the copy, and a writer that meets it makes its own. */
    @Override
    protected void freeze(long[] segment, long hash) {
        if (!isFrozen(segment)) {
            lock.lock(hash);
            try {
                freezeUnderLock(segment);
            } finally {
                lock.unlock();
            }
        }
    }

    /** A freeze holds every stripe until it is complete, so one validated slot speaks for all. */
    private static boolean isFrozen(long[] segment) {
        int versionIndex = Stripes.versionIndex(segment, 0);
        long version = Stripes.version(segment, versionIndex);
        return Slot.isFrozen(slot(segment, Segment.FIRST_SLOT)) && Stripes.validate(segment, versionIndex, version);
    }

    private void freezeUnderLock(long[] segment) {
        if (isFrozen(segment)) {
            return;
        }
        int claimed = -1;
        try {
            for (long waits = 0; claimed < Segment.lines(segment) - 1; ) {
                if (Stripes.tryClaim(segment, claimed + 1)) {
                    claimed++;
                } else {
                    lock.awaitWriter(waits++);
                }
            }
            for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(segment); index <= last; index++) {
                Stripes.setSlot(segment, index, slot(segment, index) | Slot.FROZEN);
            }
        } finally {
            Stripes.release(segment, 0, claimed);
        }
    }
}
