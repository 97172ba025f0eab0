package dev.sherwood.kcas;

import static dev.sherwood.kcas.Descriptor.OPEN;
import static dev.sherwood.kcas.Descriptor.SUCCEEDED;
import static dev.sherwood.kcas.EntryList.ownIndex;
import static dev.sherwood.kcas.EntryList.ownValue;

import dev.sherwood.kcas.internal.Token;
import org.jspecify.annotations.Nullable;

/**
 * The first try at an operation, in 2k+1 CASes. The owner alone marks the words, in any order, and a rival that meets
 * a mark aborts the try instead of helping it. An abort is not a failure: the operation goes on to {@link Helping}.
 *
 * <p>One compare-only word is read instead of marked, after all the others are marked. Nobody learns the value of a
 * marked word without deciding the operation first, so if the owner's decision stands, every word had its expected
 * value at that read and nobody saw an old value after it. The read is then the linearization point; with no such
 * word, the decision is. Two reads could not be shown to hold at one moment, so other compare-only words are marked.
 */
final class Attempt {
    /** A few microseconds, in which the rival can finish some dozens of operations. */
    private static final int RIVAL_BACK_OFF = 2;

    private Attempt() {}

    /** Runs a filled descriptor's operation to its end. False means that some word differed. */
    static boolean commit(Descriptor op, long @Nullable [] home) {
        if (op.holdsObjects() && home != null) {
            op.nameContainers(home);
        }
        op.refuseRepeats();
        long mark = op.mark();
        Token token = op.holdsReferenceWords() ? new Token(mark) : null;
        int size = op.size();
        int unmarked = op.compareOnly();
        // An operation within one array works from locals, since each CAS would make it read the list's fields again.
        long[] sole = op.holdsObjects() ? null : home;
        long[] own = op.ownNumbers();

        op.expose();
        long found = Word.MATCHES;
        int reached = 0;
        for (; reached < size; reached++) {
            if (reached != unmarked) {
                found = sole != null
                        ? Word.exchange(sole, ownIndex(own, reached), ownValue(own, reached, false), mark)
                        : acquire(op, reached, home, mark, token);
                if (found != Word.MATCHES) {
                    break;
                }
            }
        }
        if (found == Word.MATCHES && unmarked >= 0) {
            Object container = op.containerOr(unmarked, home);
            found = Word.compare(
                    container, op.index(unmarked), op.value(unmarked, false), op.reference(unmarked, false));
        }
        boolean won = found == Word.MATCHES && op.decide(mark, OPEN, SUCCEEDED);
        for (int entry = 0; entry < reached; entry++) {
            if (entry == unmarked) {
                continue;
            }
            if (sole != null) {
                Word.unmark(sole, ownIndex(own, entry), mark, ownValue(own, entry, won));
            } else {
                Word.unmark(
                        op.containerOr(entry, home),
                        op.index(entry),
                        mark,
                        op.value(entry, won),
                        op.reference(entry, won));
            }
        }
        op.withdraw();
        return won || recover(op, home, found);
    }

    /**
     * The same for one reference and one number that is only compared. The references go in the token and not in the
     * descriptor, which is old: each store there would pay a collector's barrier that costs more than a CAS.
     */
    static boolean commit(
            Descriptor op, long[] guards, int guard, long seen, @Nullable Object[] words, int index, Word.Swap swap) {
        op.expose();
        long found = swap.enter(words, index);
        boolean won = false;
        if (found == Word.MATCHES) {
            found = Word.compare(guards, guard, seen, null);
            won = found == Word.MATCHES && op.decide(swap.mark, OPEN, SUCCEEDED);
            swap.leave(words, index, won);
        }
        op.withdraw();
        if (won || found == Word.DIFFERS) {
            return won;
        }
        op.append(words, index, swap.expected, swap.updated);
        op.append(guards, guard, seen, seen);
        return recover(op, guards, found);
    }

    private static long acquire(Descriptor op, int entry, long @Nullable [] home, long mark, @Nullable Token token) {
        return Word.exchange(
                op.containerOr(entry, home),
                op.index(entry),
                op.value(entry, false),
                op.reference(entry, false),
                mark,
                token);
    }

    private static boolean recover(Descriptor op, long @Nullable [] home, long found) {
        if (found == Word.DIFFERS) {
            return false;
        }
        // Two threads that take turns at the same cache lines are each many times slower than one that runs on.
        BackOff.after(RIVAL_BACK_OFF);
        op.noteRival();
        op.sort();
        op.nameContainers(home);
        return Helping.commit(op);
    }
}
