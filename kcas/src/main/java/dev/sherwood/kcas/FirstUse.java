package dev.sherwood.kcas;

import dev.sherwood.kcas.internal.Headroom;
import org.jspecify.annotations.Nullable;

/**
 * Runs every step of the protocol once, on words of its own, before any caller's word is touched.
 *
 * <p>The JVM loads a class, and links a {@code VarHandle} call, when it first gets there. That takes heap and stack,
 * and so could fail after an operation had taken effect. This class has no initializer, so a failure here can be
 * tried again.
 */
final class FirstUse {
    private static volatile boolean done;

    private FirstUse() {}

    /** Every way into this package starts here: a constructor, or a static method that takes no cell. */
    static void prepare() {
        if (!done) {
            rehearse();
        }
    }

    private static void rehearse() {
        Headroom.check();
        long[] longs = new long[Word.FIRST + 1];
        @Nullable Object[] references = new Object[Word.FIRST + 1];
        change(longs, references, false);
        change(longs, references, true);
        swap(longs, references);
        done = true;
    }

    private static void swap(long[] longs, @Nullable Object[] references) {
        Descriptor op = Pool.claim();
        try {
            Word.Swap swap = new Word.Swap(op.mark(), references[Word.FIRST], null);
            Attempt.commit(op, longs, Word.FIRST, longs[Word.FIRST], references, Word.FIRST, swap);
        } finally {
            op.release();
        }
    }

    private static void change(long[] longs, @Nullable Object[] references, boolean aborted) {
        long number = SingleWord.get(longs, Word.FIRST);
        Object reference = SingleWord.get(references, Word.FIRST);
        Descriptor op = Pool.claim();
        try {
            op.append(longs, Word.FIRST, number, number + 1);
            op.append(references, Word.FIRST, reference, new Object());
            if (aborted) {
                // As a rival would, which sends the operation down the helping path.
                op.decide(op.mark(), Descriptor.OPEN, Descriptor.FAILED);
            }
            Attempt.commit(op, null);
        } finally {
            op.release();
        }
    }
}
