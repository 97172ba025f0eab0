package dev.sherwood.kcas;

import org.jspecify.annotations.Nullable;

/**
 * One word of an operation that a user is still putting together, linked to the earlier ones. It is immutable and
 * checked when made, so no misuse of a builder, racing threads included, can put a broken entry in a descriptor.
 */
sealed interface Entry {
    @Nullable
    Entry earlier();

    void appendTo(Descriptor op);

    /** Runs the operation that ends with this entry. */
    static boolean commit(@Nullable Entry last) {
        Descriptor op = Pool.claim();
        try {
            for (Entry entry = last; entry != null; entry = entry.earlier()) {
                entry.appendTo(op);
            }
            return Attempt.commit(op, null);
        } finally {
            op.release();
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // The array is a container's identity, and is never compared by value.
    record OfLong(
            long[] words,
            int index,
            long expected,
            long updated,
            @Nullable Entry earlier) implements Entry {
        public OfLong {
            Mark.checkValue(expected);
            Mark.checkValue(updated);
        }

        @Override
        public void appendTo(Descriptor op) {
            op.append(words, index, expected, updated);
        }
    }

    @SuppressWarnings("ArrayRecordComponent")
    record OfReference(
            @Nullable Object[] words,
            int index,
            @Nullable Object expected,
            @Nullable Object updated,
            @Nullable Entry earlier)
            implements Entry {
        @Override
        public void appendTo(Descriptor op) {
            op.append(words, index, expected, updated);
        }
    }
}
