package dev.sherwood.benchmarks.rivals;

import java.util.function.IntConsumer;

/**
 * Lock-free linear probing after Purcell and Harris, with keys in the table and no tombstone. Each bucket has a key, a
 * versioned state, and a bound on how far the keys at home there lie. An add reserves a bucket, shows its key, and
 * then settles with any rival add of that key: the one nearest home wins.
 *
 * <p>Invariants: a key is a member in at most one bucket, within its home's bound; and a bucket's key does not change
 * while its version stands. A write is linearized where the state enters or leaves MEMBER.
 */
public final class ProbingTable extends FixedTable {
    private static final int BOUND = 0;
    private static final int STATUS = 1;
    private static final int KEY = 2;
    private static final int STRIDE = 3;

    private static final long FREE = 0;
    private static final long BUSY = 1;
    private static final long COLLIDED = 2;
    // The key may be read from here on.
    private static final long VISIBLE = 3;
    private static final long INSERTING = 4;
    private static final long MEMBER = 5;
    private static final long STATE = 7;
    private static final long NEXT_VERSION = 8;

    /** The low bit of a bound says that a remover is looking for a lower one. Raising the bound calls that off. */
    private static final long SCANNING = 1;

    private final long[] words;

    public ProbingTable(int buckets) {
        super(buckets);
        words = new long[STRIDE * buckets];
    }

    private int at(int home, int distance) {
        return STRIDE * ((home + distance) & (buckets - 1));
    }

    private int bound(int home) {
        return (int) (load(words, STRIDE * home + BOUND) >> 1);
    }

    /** Whether a bucket holds the key in this state, given the status that was read first. */
    private boolean holds(int at, long status, long state, long key) {
        return (status & STATE) == state && load(words, at + KEY) == key && load(words, at + STATUS) == status;
    }

    private boolean move(int at, long status, long state) {
        return WORDS.compareAndSet(words, at + STATUS, status, (status & ~STATE) | state);
    }

    @Override
    public boolean contains(long key) {
        int home = home(key);
        for (int distance = 0, bound = bound(home); distance <= bound; distance++) {
            int at = at(home, distance);
            if (holds(at, load(words, at + STATUS), MEMBER, key)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean remove(long key) {
        int home = home(key);
        for (int distance = 0, bound = bound(home); distance <= bound; distance++) {
            int at = at(home, distance);
            long status = load(words, at + STATUS);
            if (holds(at, status, MEMBER, key) && move(at, status, BUSY)) {
                free(home, distance, status & ~STATE);
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean add(long key) {
        checkKey(key);
        if (contains(key)) {
            return false;
        }
        int home = home(key);
        int distance = reserve(home);
        int at = at(home, distance);
        WORDS.setRelease(words, at + KEY, key);
        for (long version = words[at + STATUS] & ~STATE; ; version += NEXT_VERSION) {
            WORDS.setVolatile(words, at + STATUS, version | VISIBLE);
            raiseBound(home, distance);
            WORDS.setVolatile(words, at + STATUS, version | INSERTING);
            boolean wasAbsent = settle(key, home, distance, version | INSERTING);
            if (load(words, at + STATUS) != (version | COLLIDED)) {
                return true;
            }
            if (!wasAbsent) {
                free(home, distance, version);
                return false;
            }
        }
    }

    private int reserve(int home) {
        for (int distance = 0; distance < buckets; distance++) {
            long status = load(words, at(home, distance) + STATUS);
            if ((status & STATE) == FREE && move(at(home, distance), status, BUSY)) {
                return distance;
            }
        }
        throw full();
    }

    /** Decides an add, or the nearer rival that it gives way to. Returns false if the key is a member elsewhere. */
    private boolean settle(long key, int home, int own, long inserting) {
        int ownAt = at(home, own);
        for (int distance = 0, bound = bound(home); distance <= bound; distance++) {
            if (distance == own) {
                continue;
            }
            int at = at(home, distance);
            long status = load(words, at + STATUS);
            if (holds(at, status, INSERTING, key)) {
                if (distance < own) {
                    move(ownAt, inserting, COLLIDED);
                    return settle(key, home, distance, status);
                }
                if (load(words, ownAt + STATUS) == inserting) {
                    move(at, status, COLLIDED);
                }
            }
            if (holds(at, load(words, at + STATUS), MEMBER, key)) {
                move(ownAt, inserting, COLLIDED);
                return false;
            }
        }
        move(ownAt, inserting, MEMBER);
        return true;
    }

    private void raiseBound(int home, int distance) {
        int at = STRIDE * home + BOUND;
        while (true) {
            long old = load(words, at);
            long raised = Math.max(old & ~SCANNING, 2L * distance);
            if (old == raised || WORDS.compareAndSet(words, at, old, raised)) {
                return;
            }
        }
    }

    /** Lowers the home's bound if this bucket set it, and then frees the bucket. */
    private void free(int home, int distance, long version) {
        int at = STRIDE * home + BOUND;
        long seen = load(words, at);
        if ((seen & SCANNING) != 0) {
            WORDS.compareAndSet(words, at, seen, seen & ~SCANNING);
        }
        long ours = 2L * distance;
        while (distance > 0 && load(words, at) == ours && WORDS.compareAndSet(words, at, ours, ours | SCANNING)) {
            int lower = distance - 1;
            while (lower > 0 && !mayBelongTo(home, at(home, lower))) {
                lower--;
            }
            WORDS.compareAndSet(words, at, ours | SCANNING, 2L * lower);
        }
        WORDS.setRelease(words, at(home, distance) + STATUS, version + NEXT_VERSION);
    }

    private boolean mayBelongTo(int home, int at) {
        long status = load(words, at + STATUS);
        if ((status & STATE) < VISIBLE || home(load(words, at + KEY)) != home) {
            return false;
        }
        long again = load(words, at + STATUS);
        return (again & STATE) >= VISIBLE && (again & ~STATE) == (status & ~STATE);
    }

    @Override
    public void forEachProbeLength(IntConsumer action) {
        for (int bucket = 0; bucket < buckets; bucket++) {
            if ((words[STRIDE * bucket + STATUS] & STATE) == MEMBER) {
                action.accept(((bucket - home(words[STRIDE * bucket + KEY])) & (buckets - 1)) + 1);
            }
        }
    }
}
