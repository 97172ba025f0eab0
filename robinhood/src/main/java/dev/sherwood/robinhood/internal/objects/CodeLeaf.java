package dev.sherwood.robinhood.internal.objects;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A leaf whose names are hash codes. A slot has two references: a key, and what it holds, which is a <em>bare</em>
 * value, a {@link Box} or a {@link Bucket}.
 *
 * <p>Invariant: <b>only the thread that bound a slot puts a bare key and value in it, and only once.</b> A bare value
 * may be overwritten, but whatever follows its removal, or joins it, is boxed. So a bare value is always its bare
 * key's, and that key can be let go as soon as the value has gone. A rebuild makes a lone entry bare again.
 */
final class CodeLeaf extends Leaf {
    private static final VarHandle CODES = MethodHandles.arrayElementVarHandle(int[].class);

    static final Leaf[] UNUSED = unusedLeaves(depth -> new CodeLeaf(1, depth));

    private final int[] codes;

    private CodeLeaf(int capacity, int depth) {
        super(capacity, 2 * capacity, depth);
        codes = new int[capacity];
    }

    @Override
    Leaf unused(int depth) {
        return UNUSED[depth];
    }

    @Override
    Leaf another(int capacity, int depth) {
        return new CodeLeaf(capacity, depth);
    }

    @Override
    int slots() {
        return capacity;
    }

    @Override
    int valueIndex(int slot) {
        return 2 * slot + 1;
    }

    @Override
    long nameAt(int slot) {
        return (int) CODES.getVolatile(codes, slot);
    }

    @Override
    boolean bind(int slot, long name) {
        return CODES.compareAndSet(codes, slot, 0, (int) name);
    }

    @Override
    int countBound() {
        int count = 0;
        for (int code : codes) {
            count += (code | -code) >>> (Integer.SIZE - 1);
        }
        return count;
    }

    @Override
    @Nullable
    Object bareKey(int slot) {
        return (Object) REFS.getVolatile(refs, 2 * slot);
    }

    @Override
    void setBareKey(int slot, @Nullable Object key) {
        REFS.setRelease(refs, 2 * slot, key);
    }

    @Override
    @Nullable
    Object valueIn(int slot, Object held, Object key) {
        if (held instanceof Box box) {
            return box.key() == key || key.equals(box.key()) ? box.value() : null;
        }
        if (held instanceof Bucket bucket) {
            return bucket.get(key);
        }
        Object bare = bareKey(slot);
        if (bare == null) {
            return RETRY;
        }
        return bare == key || key.equals(bare) ? held : null;
    }

    @Override
    @Nullable
    Object changed(int slot, @Nullable Object held, Object key, @Nullable Object old, @Nullable Object value) {
        if (held == null) {
            return value == null ? null : new Box(key, value);
        }
        if (old != null && !(held instanceof Bucket)) {
            return value != null && held instanceof Box box ? new Box(box.key(), value) : value;
        }
        Bucket all = held instanceof Bucket bucket ? bucket : alone(slot, held);
        Bucket next = all == null ? null : all.with(key, value);
        return next == null ? RETRY : next.size() == 1 ? next.at(0) : next;
    }

    /** A bucket of the one entry that a slot held, or null if its bare key has gone. */
    private @Nullable Bucket alone(int slot, Object held) {
        Object key = held instanceof Box box ? box.key() : bareKey(slot);
        return key == null ? null : Bucket.EMPTY.with(key, held instanceof Box box ? box.value() : held);
    }

    @Override
    boolean endsBare(@Nullable Object held, @Nullable Object old, @Nullable Object next) {
        return held == old ? next == null : !(held instanceof Box || held instanceof Bucket);
    }

    @Override
    void take(int slot, long name, Object held, Leaf old, int from) {
        codes[slot] = (int) name;
        if (held instanceof Box box) {
            refs[2 * slot] = box.key();
            refs[2 * slot + 1] = box.value();
        } else {
            // The bare key of a bucket's first entry may not have been let go yet.
            refs[2 * slot] = held instanceof Bucket ? null : old.refs[2 * from];
            refs[2 * slot + 1] = held;
        }
    }
}
