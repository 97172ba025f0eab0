package dev.sherwood.robinhood.internal.objects;

import dev.sherwood.robinhood.internal.segment.Hash;
import java.util.Objects;

/**
 * The map whose keys are objects. A key's name is its hash code.
 *
 * @param <V> the type of the values
 */
public final class ObjectTable<V> extends EntryTable<V> {
    private static final Object NO_HINT = CodeLeaf.UNUSED[0];
    private static final Object[] NO_HINTS = {NO_HINT};

    /** Zero means unbound, so that hash code shares the name of one that is no more common than any other. */
    private static final int FOR_ZERO = 0x9e3779b9;

    public ObjectTable(Room room, long seed) {
        super(room, seed, NO_HINTS);
    }

    public static int nameOf(Object key) {
        int code = Objects.requireNonNull(key, "key").hashCode();
        return code == 0 ? FOR_ZERO : code;
    }

    @Override
    public long hash(long code) {
        return Hash.ofCode(code, multiplier);
    }

    @Override
    CodeLeaf leaf(long hash) {
        Object hint = hintedLeaf(hash);
        return hint == NO_HINT && top() instanceof CodeLeaf only ? only : (CodeLeaf) hint;
    }
}
