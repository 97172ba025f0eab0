package dev.sherwood.elided;

import static dev.sherwood.robinhood.internal.segment.Words.peek;
import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;

import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Gauge;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Slot;
import dev.sherwood.robinhood.internal.segment.Words;
import dev.sherwood.robinhood.internal.table.Membership;
import dev.sherwood.robinhood.internal.table.Payload;
import dev.sherwood.robinhood.internal.table.Probe;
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
 * <p>A lookup needs no version if its home slot holds its key, or follows it.
 *
 * <p>A torn view is harmless: the last slot is always empty, so every probe ends within the array.
 */
class ElidedTable extends Table implements Membership {
    /** With so many slots in a stripe, the versions add at most 3% to a segment that has more than one. */
    static final Layout LAYOUT = KEYS.striped(256);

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

    @Override
    public final Table table() {
        return this;
    }

    /** Statistics count each key of a bulk call as an operation. */
    @Override
    public boolean needsSingleWrites() {
        return counters != null;
    }

    /** One read of the home slot decides two lookups in three, as in the lock-free table. */
    @Override
    public boolean containsHash(long hash) {
        if (!direct) {
            return persist(Operation.CONTAINS, hash, 0, null, null);
        }
        long word = Slot.word(hash);
        long[] segment = hint(hash);
        int home = home(KEYS, segment, word);
        long slot = peek(segment, home);
        if (slot > word) {
            int versionIndex = Stripes.versionIndex(segment, Segment.stripe(segment, home));
            long version = Stripes.version(segment, versionIndex);
            slot = peek(segment, Probe.seek(KEYS, segment, home, word));
            if (slot > word || !Stripes.validate(segment, versionIndex, version)) {
                return persist(Operation.CONTAINS, hash, 1, null, null);
            }
        }
        // A frozen slot is no abort: it may still hold the answer.
        return Slot.isLive(slot) ? slot == word : persist(Operation.CONTAINS, hash, 0, null, null);
    }

    @Override
    public boolean containsCached(long hash) {
        if (direct) {
            long word = Slot.word(hash);
            long[] segment = hint(hash);
            int home = home(KEYS, segment, word);
            int versionIndex = Stripes.versionIndex(segment, Segment.stripe(segment, home));
            long version = Stripes.version(segment, versionIndex);
            long slot = peek(segment, Probe.seek(KEYS, segment, Probe.skip(segment, home, word), word));
            if (Slot.isLive(slot) && slot <= word && Stripes.validate(segment, versionIndex, version)) {
                return slot == word;
            }
        }
        return containsHash(hash);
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
    protected boolean tryRead(long[] segment, long hash, Block block) {
        return persist(Operation.READ_BLOCK, hash, 0, segment, block);
    }

    @Override
    public boolean fetch(long[] segment, int index, long word, long hash, Payload payload) {
        return peek(segment, index) == word || containsHash(hash);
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
        int home = home(KEYS, segment, word);
        if (Slot.isFrozen(peek(segment, home))) {
            segment = (long[]) recheck(hash);
            home = home(KEYS, segment, word);
        }
        int stripe = Segment.stripe(segment, home);
        int versionIndex = Stripes.versionIndex(segment, stripe);
        long version = Stripes.version(segment, versionIndex);
        int index = Probe.seekThawed(KEYS, segment, home, word);
        long slot = peek(segment, index);
        if (Slot.thaw(slot) > word) {
            return Outcome.CONFLICT;
        }
        boolean present = Slot.thaw(slot) == word;
        boolean add = operation == Operation.ADD;
        boolean writes = operation != Operation.CONTAINS && present != add;
        if (writes && !Slot.isFrozen(slot)) {
            if (lock.excludes(segment, hash)) {
                return Outcome.LOCKED;
            }
            return add ? insert(segment, stripe, version, index, hash) : delete(segment, stripe, version, index, hash);
        }
        if (!Stripes.validate(segment, versionIndex, version)) {
            return Outcome.CONFLICT;
        }
        if (Slot.isFrozen(slot) && (writes || current(hash) != segment)) {
            rebuild(segment, hash);
            return Outcome.RESIZE;
        }
        return operation == Operation.CONTAINS && present ? Outcome.TRUE : Outcome.FALSE;
    }

    // Counting and resizing are done with no stripe held.

    private int insert(long[] segment, int stripe, long version, int index, long hash) {
        boolean full = Gauge.isFull(sizing(), segment, index, arrive(1));
        int outcome = full ? Outcome.RESIZE : commit(segment, stripe, version, index, hash, true);
        if (outcome != Outcome.TRUE) {
            depart(1);
        }
        if (outcome == Outcome.RESIZE) {
            rebuild(segment, hash);
        }
        return outcome;
    }

    private int delete(long[] segment, int stripe, long version, int index, long hash) {
        int outcome = commit(segment, stripe, version, index, hash, false);
        if (outcome == Outcome.TRUE) {
            noteRemoval(segment, index, hash);
        }
        return outcome;
    }

    private static int commit(long[] segment, int stripe, long version, int index, long hash, boolean add) {
        return Stripes.tryClaim(segment, Stripes.versionIndex(segment, stripe), version)
                ? Commit.run(segment, stripe, index, Slot.word(hash), add)
                : Outcome.CONFLICT;
    }

    private static int speculate(long[] segment, Block block) {
        int first = Segment.stripe(segment, block.firstHome(segment));
        int last = Segment.stripe(segment, block.lastHome(segment));
        long versions = Stripes.sumOfVersions(segment, first, last);
        block.read(segment);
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

    /** The claim's holder may be queueing for the lock, to freeze the segment. */
    @Override
    protected boolean mayAwaitRebuild() {
        return !lock.isHeldByCurrentThread();
    }

    /** A freeze holds every stripe until it is complete, so one validated slot speaks for all. */
    private static boolean isFrozen(long[] segment) {
        int versionIndex = Stripes.versionIndex(segment, 0);
        long version = Stripes.version(segment, versionIndex);
        return Slot.isFrozen(peek(segment, Segment.FIRST_SLOT)) && Stripes.validate(segment, versionIndex, version);
    }

    private void freezeUnderLock(long[] segment) {
        if (isFrozen(segment)) {
            return;
        }
        int claimed = -1;
        boolean intact = true;
        try {
            for (long waits = 0; claimed < Segment.lines(segment) - 1; ) {
                if (Stripes.tryClaim(segment, claimed + 1)) {
                    claimed++;
                } else {
                    lock.awaitWriter(waits++);
                }
            }
            intact = false;
            for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(segment); index <= last; index++) {
                Words.setOpaque(segment, index, Slot.freeze(segment[index]));
            }
            intact = true;
        } finally {
            // A stack overflow among the stores keeps the stripes, so that nobody acts on what it left.
            if (intact) {
                Stripes.release(segment, 0, claimed);
            }
        }
    }
}
