package dev.sherwood.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.sherwood.kcas.KCas;
import dev.sherwood.kcas.KCasLongArray;
import dev.sherwood.kcas.KCasReference;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * A descriptor's entries are plain fields, which its owner rewrites for each operation while rivals still read them.
 */
public final class Descriptors {
    private Descriptors() {}

    /** Two operations in a row use one descriptor for different words and values. */
    @JCStressTest
    @Outcome(
            id = {"1, 1", "1, 2", "2, 2", "1, 3", "2, 3", "3, 3"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a reader took a value from another operation, or saw half of one")
    @State
    public static class Reuse {
        final KCasLongArray words = new KCasLongArray(new long[] {1, 1, 70, 70});

        @Actor
        public void owner() {
            words.compareAndSet(0, 1, 2, 1, 1, 2);
            words.compareAndSet(2, 70, 80, 3, 70, 80);
            words.compareAndSet(1, 2, 3, 0, 2, 3);
        }

        @Actor
        public void reader(II_Result result) {
            result.r1 = (int) words.get(0);
            result.r2 = (int) words.get(1);
        }
    }

    /** Rivals abort and then help each other, each reading the other's reused descriptor. */
    @JCStressTest
    @Outcome(
            id = {"4, 4, 4"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "an update was lost or made twice")
    @State
    public static class Helping {
        final KCasLongArray words = new KCasLongArray(3);

        private void addTwice(int first, int last) {
            for (int done = 0; done < 2; ) {
                long seen = words.get(first);
                done += words.compareAndSet(first, seen, seen + 1, 1, seen, seen + 1, last, seen, seen + 1) ? 1 : 0;
            }
        }

        @Actor
        public void forwards() {
            addTwice(0, 2);
        }

        @Actor
        public void backwards() {
            addTwice(2, 0);
        }

        @Arbiter
        public void totals(III_Result result) {
            result.r1 = (int) words.get(0);
            result.r2 = (int) words.get(1);
            result.r3 = (int) words.get(2);
        }
    }

    /** Each only compares the word that the other writes, so a store must not pass a later load. */
    @JCStressTest
    @Outcome(
            id = {"1, 0", "0, 1"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "both or neither succeeded")
    @State
    public static class WriteSkew {
        final KCasLongArray words = new KCasLongArray(2);

        @Actor
        public void left(II_Result result) {
            result.r1 = words.compareAndSet(0, 0, 0, 1, 0, 1) ? 1 : 0;
        }

        @Actor
        public void right(II_Result result) {
            result.r2 = words.compareAndSet(0, 0, 1, 1, 0, 0) ? 1 : 0;
        }
    }

    /** An object may be read out of the descriptor, before its word holds it. */
    @JCStressTest
    @Outcome(
            id = {"0, 0", "0, 5", "5, 5"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "an object was half built, or half of the operation was seen")
    @State
    public static class References {
        final int[] zero = {0};
        final KCasReference<int[]> first = new KCasReference<>(zero);
        final KCasReference<int[]> second = new KCasReference<>(zero);

        @Actor
        public void owner() {
            KCas.compareAndSet(first, zero, new int[] {5}, second, zero, new int[] {5});
        }

        @Actor
        public void reader(II_Result result) {
            result.r1 = first.get()[0];
            result.r2 = second.get()[0];
        }
    }
}
