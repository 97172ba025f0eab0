package dev.sherwood.kcas;

import dev.sherwood.kcas.internal.Token;
import org.jspecify.annotations.Nullable;

/**
 * The restricted double-compare single-swap of Harris, Fraser and Pratt: put an operation's mark in a word, but only
 * while that operation is undecided. Without it a late helper could mark a word for an operation that is over.
 *
 * <p>Each helper uses the one in its own descriptor, under a mark that is never repeated. The fields change only when
 * no word holds that mark, so a completer that read them too late fails its CAS.
 */
final class Rdcss extends Padding {
    private long mark;
    // Volatile, so that even a late completer reads a whole mark, of a descriptor that it can find in the pool.
    private volatile long operation;
    private @Nullable Token operationToken;
    private long expected;
    private @Nullable Object expectedReference;

    Rdcss(int id) {
        mark = Mark.ofRdcss(id, 0);
    }

    /** Tries once. The caller reads the word again to learn what happened. */
    static void install(
            Descriptor helper,
            long operation,
            Object container,
            int index,
            long expected,
            @Nullable Object expectedReference) {
        Rdcss own = helper.rdcss;
        own.mark = Mark.next(own.mark);
        Token token = null;
        if (container instanceof Object[]) {
            // Both tokens are made first, so that completing needs no memory.
            token = new Token(own.mark);
            own.operationToken = new Token(operation);
            own.expectedReference = expectedReference;
        }
        own.expected = expected;
        own.operation = operation;
        helper.expose();
        if (Word.exchange(container, index, expected, expectedReference, own.mark, token) == Word.MATCHES) {
            complete(container, index, own.mark);
        }
        helper.withdraw();
        own.operationToken = null;
        own.expectedReference = null;
    }

    /** Replaces an RDCSS mark with its operation's mark if that is undecided, and otherwise with the old value. */
    static void complete(Object container, int index, long mark) {
        Rdcss pending = Pool.named(mark).rdcss;
        long operation = pending.operation;
        if (Pool.named(operation).state(operation) == Descriptor.HELPED) {
            Word.unmark(container, index, mark, operation, pending.operationToken);
        } else {
            Word.unmark(container, index, mark, pending.expected, pending.expectedReference);
        }
    }
}
