package dev.sherwood.stress;

import static dev.sherwood.robinhood.internal.table.KeyTable.KEYS;
import static dev.sherwood.robinhood.internal.table.PairTable.PAIRS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.sherwood.robinhood.internal.core.InHash;
import dev.sherwood.robinhood.internal.objects.Condition;
import dev.sherwood.robinhood.internal.objects.EntryCursor;
import dev.sherwood.robinhood.internal.objects.LongTable;
import dev.sherwood.robinhood.internal.objects.ObjectTable;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.KeyTable;
import dev.sherwood.robinhood.internal.table.PairTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;

/** What a reader must see of a rebuilt segment, and of a value, once it sees them at all. */
public final class Publication {
    private Publication() {}

    static final class Box {
        int content;
    }

    /** The writer replaces the segment. A copy whose slots were not yet visible would seem to lack the staying key. */
    @JCStressTest
    @Outcome(
            id = {"1, 0", "1, 1"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a key that stays was missed, or an earlier write was not seen")
    @State
    public static class RebuiltSegment {
        final KeyTable set = new KeyTable(Keys.tiny(KEYS), Keys.SEED);
        int message;

        public RebuiltSegment() {
            Keys.add(set, Keys.A);
            Keys.add(set, Keys.B);
            Keys.add(set, Keys.C);
        }

        @Actor
        public void writer() {
            message = 1;
            Keys.add(set, Keys.D);
        }

        @Actor
        public void reader(II_Result result) {
            boolean added = Keys.contains(set, Keys.D);
            result.r2 = added ? 2 * message - 1 : 0;
            result.r1 = (Keys.contains(set, Keys.B) && Keys.contains(set, Keys.C)) ? 1 : 0;
        }
    }

    /** The first key of a root publishes a segment, header and all, to a reader that has never synchronized. */
    @JCStressTest
    @Outcome(
            id = {"0, 0", "0, 1", "1, 1"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a key was seen and then not")
    @State
    public static class FirstSegment {
        final KeyTable set = new KeyTable(Keys.tiny(KEYS), Keys.SEED);

        @Actor
        public void writer() {
            Keys.add(set, Keys.A);
        }

        @Actor
        public void reader(II_Result result) {
            result.r1 = Keys.contains(set, Keys.A) ? 1 : 0;
            result.r2 = (int) set.count();
        }
    }

    /** Each put changes the value in place. */
    @JCStressTest
    @Outcome(
            id = {"1, 1", "1, 2", "1, 3", "2, 2", "2, 3", "3, 3"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a value was missing, half built or out of date")
    @State
    public static class ObjectValue {
        final LongTable<Box> map = new LongTable<>(Keys.TINY_LEAVES, Keys.SEED);

        public ObjectValue() {
            put(Keys.A, 9);
            put(Keys.B, 1);
        }

        private void put(long key, int content) {
            Box box = new Box();
            box.content = content;
            map.write(key, InHash.KEY, Condition.ALWAYS, null, box);
        }

        private int get() {
            Box box = map.find(Keys.B, InHash.KEY);
            return box == null ? -1 : box.content;
        }

        @Actor
        public void writer() {
            put(Keys.B, 2);
            put(Keys.B, 3);
        }

        @Actor
        public void reader(II_Result result) {
            result.r1 = get();
            result.r2 = get();
        }
    }

    /** A bare key is let go, and another with its hash code takes its slot, under a reader of the first. */
    @JCStressTest
    @Outcome(
            id = {"-1", "1"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a key was paired with the value of the next owner of its slot")
    @State
    public static class ReusedSlot {
        final ObjectTable<Integer> map = new ObjectTable<>(Keys.TINY_LEAVES, Keys.SEED);

        public ReusedSlot() {
            map.write(1, "first", Condition.ALWAYS, null, 1);
        }

        @Actor
        public void writer() {
            map.remove(1, "first");
            map.write(1, "second", Condition.ALWAYS, null, 2);
        }

        @Actor
        public void reader(I_Result result) {
            Integer value = map.find(1, "first");
            result.r1 = value == null ? -1 : value;
        }
    }

    /** One thread binds a slot and reads the closing flag, while another sets that flag and reads the binding. */
    @JCStressTest
    @Outcome(id = "1, 2", expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a rebuild lost a first put, or an overwrite")
    @State
    public static class PutsUnderRebuild {
        final ObjectTable<Integer> map = new ObjectTable<>(Keys.TINY_LEAVES, Keys.SEED);

        public PutsUnderRebuild() {
            map.write(2, "old", Condition.ALWAYS, null, 0);
        }

        @Actor
        public void writer() {
            map.write(1, "new", Condition.ALWAYS, null, 1);
            map.write(2, "old", Condition.ALWAYS, null, 2);
        }

        @Actor
        public void rebuilder() {
            map.rebuild(map.currentLeaf(0), 0);
        }

        @Arbiter
        public void afterwards(II_Result result) {
            result.r1 = Objects.requireNonNullElse(map.find(1, "new"), -1);
            result.r2 = Objects.requireNonNullElse(map.find(2, "old"), -1);
        }
    }

    /** A key that is an object, whose fields the reader compares. */
    @JCStressTest
    @Outcome(
            id = {"-1", "5"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a key or a value was half built")
    @State
    public static class ObjectKey {
        final ObjectTable<Box> map = new ObjectTable<>(Keys.TINY_LEAVES, Keys.SEED);

        @Actor
        public void writer() {
            Box box = new Box();
            box.content = 5;
            map.write(1, new ArrayList<>(List.of(1)), Condition.IF_ABSENT, null, box);
        }

        @Actor
        public void reader(I_Result result) {
            boolean counted = new EntryCursor(map).hasNext();
            Box box = map.find(1, List.of(1));
            int absent = counted ? -2 : -1;
            result.r1 = box == null ? absent : box.content;
        }
    }

    /** A key and its value are two words, which move and change their flag under the reader. */
    @JCStressTest
    @Outcome(
            id = {"2", "3"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "a key was paired with a value that it never had")
    @State
    public static class LongValue {
        final PairTable map = new PairTable(Keys.roomy(PAIRS), Keys.SEED);

        public LongValue() {
            map.write(Call.PUT, map.hash(Keys.B), 0, 2);
        }

        @Actor
        public void writer() {
            map.write(Call.PUT, map.hash(Keys.A), 0, 1);
            map.write(Call.REMOVE, map.hash(Keys.A), 0, 0);
            map.write(Call.PUT, map.hash(Keys.B), 0, Long.MIN_VALUE + 7);
        }

        @Actor
        public void reader(I_Result result) {
            result.r1 = 2;
            for (int i = 0; i < 4; i++) {
                long value = map.getOrDefault(map.hash(Keys.B), -1);
                if (value != 2) {
                    result.r1 = (value == Long.MIN_VALUE + 7 && result.r1 > 0) ? 3 : -1;
                }
            }
        }
    }
}
