package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.segment.InHash;
import dev.sherwood.robinhood.internal.table.PairTable.Write;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A call of {@code compute} or {@code merge}. It reads a value, runs the caller's function with nothing held, and
 * writes the result if the value is still the same. It is linearized at that write, or at a read that leaves it nothing
 * to do.
 */
abstract class Computation {
    /** A rival that has won runs on for a while with the entry in its cache, which is faster than taking turns. */
    private static final int SPINS = 128;

    private static final int MOST_DOUBLINGS = 3;

    final long hash;
    final Object key;

    private Computation(long hash, Object key) {
        this.hash = hash;
        this.key = key;
    }

    /** Runs the function on the value that was last seen. */
    abstract void apply();

    /** Tries to write the result, and returns whether it did. */
    abstract boolean publish();

    /** Reads the value again, and returns whether that leaves nothing to do. */
    abstract boolean reread();

    final void run(Table table) {
        for (long defeats = 0; ; defeats++) {
            Reentry watch = defeats < Reentry.DEFEATS_BEFORE_WATCH ? null : Reentry.watch(table, hash, key);
            try {
                apply();
            } finally {
                if (watch != null) {
                    watch.end();
                }
            }
            if (publish()) {
                return;
            }
            table.ensureHints();
            pause(defeats);
            if (reread()) {
                return;
            }
        }
    }

    private static void pause(long earlierDefeats) {
        for (int spins = SPINS << Math.min(earlierDefeats, MOST_DOUBLINGS); spins > 0; spins--) {
            Thread.onSpinWait();
        }
    }

    /** In a map of objects, where null stands for absence. */
    static final class OfEntry<V> extends Computation {
        private final EntryTable<V> table;
        private final Condition condition;
        private final Function<@Nullable V, @Nullable V> function;
        private @Nullable V seen;
        private @Nullable V result;

        OfEntry(
                EntryTable<V> table,
                long hash,
                Object key,
                Condition condition,
                Function<@Nullable V, @Nullable V> function) {
            super(hash, key);
            this.table = table;
            this.condition = condition;
            this.function = function;
        }

        /** Returns the value that the key is left with, given one that the condition allows. */
        @Nullable
        V from(@Nullable V first) {
            seen = first;
            run(table);
            return result;
        }

        @Override
        void apply() {
            result = function.apply(seen);
        }

        @Override
        boolean publish() {
            return table.write(hash, key, Condition.IF_SAME, seen, result) == seen;
        }

        @Override
        boolean reread() {
            seen = table.findEither(hash, key);
            result = seen;
            return !condition.allows(seen, null);
        }
    }

    /** A {@code merge} in a map of longs. */
    static final class OfPair extends Computation {
        private final PairTable table;
        private final long operand;
        private final LongBinaryOperator function;
        private OptionalLong seen = OptionalLong.empty();
        private long result;

        OfPair(PairTable table, long hash, long operand, LongBinaryOperator function) {
            super(hash, InHash.KEY);
            this.table = table;
            this.operand = operand;
            this.function = function;
        }

        long result() {
            reread();
            run(table);
            return result;
        }

        @Override
        void apply() {
            result = seen.isEmpty() ? operand : function.applyAsLong(seen.getAsLong(), operand);
        }

        @Override
        boolean publish() {
            return table.write(
                            seen.isEmpty() ? Write.PUT_IF_ABSENT : Write.REPLACE_IF_EXPECTED,
                            hash,
                            seen.orElse(0),
                            result)
                    != 0;
        }

        @Override
        boolean reread() {
            seen = table.find(hash);
            return false;
        }
    }
}
