package dev.sherwood.kcas;

import static dev.sherwood.kcas.Descriptor.FAILED;
import static dev.sherwood.kcas.Descriptor.FREE;
import static dev.sherwood.kcas.Descriptor.HELPED;
import static dev.sherwood.kcas.Descriptor.OPEN;
import static dev.sherwood.kcas.Descriptor.SUCCEEDED;

import java.lang.invoke.VarHandle;

/**
 * The lock-free K-CAS of Harris, Fraser and Pratt, on descriptors that are reused as Arbel-Raviv and Brown describe.
 *
 * <p>Invariant: an undecided operation holds a prefix of its words in the global order, and loses none of them. So
 * "is blocked by" has no cycle, and following it always reaches an operation that can be decided. A success is
 * linearized at its decision, when it holds every word; a failure at the read that found a different value.
 */
final class Helping {
    private static final long NONE = 0;

    private Helping() {}

    /** Runs the caller's own operation, whose entries are sorted and name their containers. */
    static boolean commit(Descriptor op) {
        op.renew(HELPED);
        long mark = op.mark();
        op.expose();
        try {
            drive(op, mark);
        } catch (OutOfMemoryError e) {
            // No token could be made. Call the operation off, unless a helper has already decided it.
            if (op.decide(mark, HELPED, FAILED)) {
                cleanUp(op, mark);
                throw e;
            }
        }
        return cleanUp(op, mark);
    }

    private static boolean cleanUp(Descriptor op, long mark) {
        boolean won = op.state(mark) == SUCCEEDED;
        // A helper that sees the entries being cleared must also see the decision.
        VarHandle.releaseFence();
        for (int entry = 0; entry < op.size(); entry++) {
            Object container = op.containerOr(entry, null);
            int index = op.index(entry);
            // Even in a word that was never acquired, a helper may have read "undecided" and be about to turn its
            // RDCSS into our mark. Complete that now, or it would install a mark that nobody could resolve.
            long found = Word.compare(container, index, 0, null);
            if (Mark.isMark(found) && Mark.isRdcss(found)) {
                Rdcss.complete(container, index, found);
            }
            Word.unmark(container, index, mark, op.value(entry, won), op.reference(entry, won));
        }
        op.withdraw();
        return won;
    }

    /** Gets rid of a mark that a single-word operation has met. The word may hold another by the time it returns. */
    static void settle(Object container, int index, long mark) {
        while (!tryRemove(container, index, mark)) {
            Descriptor helper = Pool.claim();
            try {
                drive(helper, mark);
            } finally {
                helper.release();
            }
        }
    }

    /** Helps until the goal is decided. It follows a chain of blockers in a loop, so a long one needs no stack. */
    private static void drive(Descriptor helper, long goal) {
        long current = goal;
        while (Pool.named(goal).state(goal) == HELPED) {
            long blocker = advance(helper, current);
            current = blocker == NONE ? goal : blocker;
        }
    }

    /** Acquires an operation's words until it is decided, or returns the undecided operation in its way. */
    private static long advance(Descriptor helper, long mark) {
        Descriptor op = Pool.named(mark);
        int entry = 0;
        while (entry < op.size()) {
            Object container = op.container(entry);
            int index = op.index(entry);
            long expected = op.value(entry, false);
            Object expectedReference = op.reference(entry, false);
            // The copy is made before the status is read, so the status vouches for it.
            VarHandle.acquireFence();
            if (op.state(mark) != HELPED || container == null) {
                return NONE;
            }
            long found = Word.compare(container, index, expected, expectedReference);
            if (found == mark) {
                entry++;
            } else if (found == Word.MATCHES) {
                Rdcss.install(helper, mark, container, index, expected, expectedReference);
            } else if (found == Word.DIFFERS) {
                op.decide(mark, HELPED, FAILED);
                return NONE;
            } else if (!tryRemove(container, index, found)) {
                return found;
            }
        }
        op.decide(mark, HELPED, SUCCEEDED);
        return NONE;
    }

    /** Removes a mark from one word, unless it belongs to an undecided operation that has to be helped. */
    private static boolean tryRemove(Object container, int index, long mark) {
        if (Word.outwait(container, index, mark)) {
            return true;
        }
        if (Mark.isRdcss(mark)) {
            Rdcss.complete(container, index, mark);
            return true;
        }
        Descriptor op = Pool.named(mark);
        int state = op.state(mark);
        if (state == OPEN) {
            op.decide(mark, OPEN, FAILED);
            state = op.state(mark);
        }
        if (state == HELPED) {
            return false;
        }
        if (container instanceof Object[] words
                && Word.load(words, index) instanceof Word.Swap swap
                && swap.mark == mark) {
            // The state was read while the swap was in its word, so it is that of this operation.
            swap.leave(words, index, state == SUCCEEDED);
            return true;
        }
        int entry = state == FREE ? -1 : op.find(container, index);
        if (entry >= 0) {
            boolean won = state == SUCCEEDED;
            Word.unmark(container, index, mark, op.value(entry, won), op.reference(entry, won));
        }
        return true;
    }
}
