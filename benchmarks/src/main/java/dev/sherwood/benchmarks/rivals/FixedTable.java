package dev.sherwood.benchmarks.rivals;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.IntConsumer;

/** A linearizable set of keys that are not negative, with a power of two of buckets that never changes. */
public abstract class FixedTable {
    static final long EMPTY = -1;
    static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    final int buckets;
    private final int shift;

    FixedTable(int buckets) {
        if (buckets < 2 || Integer.bitCount(buckets) != 1) {
            throw new IllegalArgumentException("buckets must be a power of two, but is " + buckets);
        }
        this.buckets = buckets;
        shift = Long.numberOfLeadingZeros(buckets) + 1;
    }

    public abstract boolean add(long key);

    public abstract boolean remove(long key);

    public abstract boolean contains(long key);

    /** Reports, for each key, how many slots or nodes a lookup compares to find it. No write may be in progress. */
    public abstract void forEachProbeLength(IntConsumer action);

    /** One multiplication, which is less than Sherwood spends, and enough for the benchmarks' scattered keys. */
    public final int home(long key) {
        return (int) ((key * 0x9E3779B97F4A7C15L) >>> shift);
    }

    static void checkKey(long key) {
        if (key < 0) {
            throw new IllegalArgumentException("keys must not be negative, but one is " + key);
        }
    }

    static IllegalStateException full() {
        return new IllegalStateException("the fixed-size table is full");
    }

    static long load(long[] words, int index) {
        return (long) WORDS.getVolatile(words, index);
    }
}
