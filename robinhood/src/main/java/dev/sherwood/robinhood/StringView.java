package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.bulk.TextBatch;
import java.io.Serial;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A {@link RobinHoodStringSet} as a {@code Set<String>}. */
final class StringView extends ScanView<RobinHoodStringSet, String> implements Set<String> {
    @Serial
    private static final long serialVersionUID = 1;

    /** For Kryo, which makes an empty collection and adds to it. */
    StringView() {
        this(new RobinHoodStringSet());
    }

    StringView(RobinHoodStringSet set) {
        super(set, set.table(), SerialForm.AS_SET);
    }

    @Override
    public boolean add(String key) {
        return owner.add(key);
    }

    @Override
    public boolean addAll(Collection<? extends String> keys) {
        keys.forEach(TextBatch::checkStorable);
        return super.addAll(keys);
    }

    @Override
    public boolean remove(@Nullable Object candidate) {
        return candidate instanceof String key && owner.remove(key);
    }

    @Override
    public boolean contains(@Nullable Object candidate) {
        return candidate instanceof String key && owner.contains(key);
    }

    @Override
    public void clear() {
        owner.clear();
    }
}
