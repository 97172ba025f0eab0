package dev.sherwood.stress;

import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.sherwood.elided.ElisionOptions;
import dev.sherwood.robinhood.internal.table.Membership;
import java.lang.reflect.Constructor;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;

/** The elided set's slots are read with no lock while a writer shifts them. Versions and fences make that safe. */
public final class Elision {
    private Elision() {}

    private static final Constructor<?> TABLE = Keys.hidden("dev.sherwood.elided.ElidedTable", 4);
    private static final Constructor<?> LOCK = Keys.hidden("dev.sherwood.elided.FallbackLock", 1);

    private static Membership elided(long... keys) {
        try {
            Membership set = (Membership) TABLE.newInstance(
                    Keys.roomy(KEYS.striped(1)), Keys.SEED, ElisionOptions.defaults(), LOCK.newInstance(true));
            for (long key : keys) {
                Keys.add(set, key);
            }
            return set;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A key that stays moves left and right past the reader. */
    @JCStressTest
    @Outcome(
            id = {"8"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a torn view passed validation")
    @State
    public static class Validation {
        final Membership set = elided(Keys.A, Keys.B, Keys.C);

        @Actor
        public void writer() {
            Keys.remove(set, Keys.A);
            Keys.add(set, Keys.A);
            Keys.remove(set, Keys.A);
        }

        @Actor
        public void reader(I_Result result) {
            result.r1 = 0;
            for (int i = 0; i < 4; i++) {
                result.r1 += (Keys.contains(set, Keys.B) ? 1 : 0) + (Keys.contains(set, Keys.C) ? 1 : 0);
            }
        }
    }

    /** A write that has returned is not still in a store buffer. The keys lie in different segments. */
    @JCStressTest
    @Outcome(
            id = {"1, 1", "0, 1", "1, 0"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "neither saw the other's add")
    @State
    public static class StoreThenLoad {
        static final long ELSEWHERE = Keys.withHash(1);

        final Membership set = elided(Keys.A, Keys.withHash(9));

        @Actor
        public void left(II_Result result) {
            Keys.add(set, Keys.B);
            result.r1 = Keys.contains(set, ELSEWHERE) ? 1 : 0;
        }

        @Actor
        public void right(II_Result result) {
            Keys.add(set, ELSEWHERE);
            result.r2 = Keys.contains(set, Keys.B) ? 1 : 0;
        }
    }

    /** The same where each lookup reads only its home slot, and no version. It rests on the write's volatile store. */
    @JCStressTest
    @Outcome(
            id = {"1, 1", "0, 1", "1, 0"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "neither saw the other's write")
    @State
    public static class StoreThenHomeSlot {
        // Each has a home to itself, in a segment that another key has made.
        static final long ONE = Keys.withHash(1L << 63);
        static final long OTHER = Keys.withHash((1L << 63) | 1);

        final Membership set = elided(Keys.A, Keys.withHash(9));

        @Actor
        public void left(II_Result result) {
            Keys.add(set, ONE);
            result.r1 = Keys.contains(set, OTHER) ? 1 : 0;
        }

        @Actor
        public void right(II_Result result) {
            Keys.add(set, OTHER);
            result.r2 = Keys.contains(set, ONE) ? 1 : 0;
        }
    }
}
