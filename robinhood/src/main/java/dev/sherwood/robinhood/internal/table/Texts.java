package dev.sherwood.robinhood.internal.table;

import dev.sherwood.robinhood.internal.segment.Text;
import dev.sherwood.robinhood.internal.segment.Utf8;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A {@link Table} whose keys are strings, and the ways in which a caller may give one. */
public interface Texts {
    /** An array for the bytes of any one key. A rehearsal puts it here, and whoever has taken it has left null. */
    AtomicReference<byte @Nullable []> SPARE = new AtomicReference<>();

    /** This same object. */
    Table table();

    /** Comes before a call, or a group of them. */
    default void prepare(Call call) {}

    /** A key that is too long can only be found absent. */
    long callHashed(Call call, long hash, byte[] key, long range, long expected, long operand);

    default long call(Call call, byte[] key, int from, int to, long expected, long operand) {
        long range = call.storesNothing() ? Text.checkedRange(key, from, to) : Text.storableRange(key, from, to);
        prepare(call);
        return callHashed(call, table().hash(key, from, to), key, range, expected, operand);
    }

    default long call(Call call, String key, long expected, long operand) {
        byte[] bytes;
        try {
            bytes = Utf8.bytesOf(key);
        } catch (OutOfMemoryError e) {
            if (!Utf8.isKey(key)) {
                return refuse(call, key, operand);
            }
            byte[] spare = SPARE.getAndSet(null);
            if (spare == null) {
                throw e;
            }
            return callWithSpare(spare, call, key, expected, operand);
        }
        if (bytes == null) {
            return refuse(call, key, operand);
        }
        prepare(call);
        long range = Text.range(0, bytes.length);
        return callHashed(call, table().hash(bytes, 0, bytes.length), bytes, range, expected, operand);
    }

    /** A string that is no key is absent, and cannot be stored. */
    private static long refuse(Call call, String key, long operand) {
        if (call.storesNothing()) {
            return call.ifAbsent(operand);
        }
        throw Utf8.refusal("the key", key);
    }

    /** Lets one thread at a time find and remove strings on a full heap. It puts the array back. */
    default long callWithSpare(byte[] spare, Call call, String key, long expected, long operand) {
        try {
            return call(call, spare, 0, (int) Utf8.encode(key, spare), expected, operand);
        } finally {
            SPARE.getAndSet(spare); // The same call as takes it, so that a rehearsal links both.
        }
    }
}
