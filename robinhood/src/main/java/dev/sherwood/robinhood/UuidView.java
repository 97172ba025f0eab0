package dev.sherwood.robinhood;

import java.io.Serial;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A {@link RobinHoodUuidSet} as a {@code Set<UUID>}. */
final class UuidView extends ScanView<RobinHoodUuidSet, UUID> implements Set<UUID> {
    @Serial
    private static final long serialVersionUID = 1;

    /** For Kryo, which makes an empty collection and adds to it. */
    UuidView() {
        this(new RobinHoodUuidSet());
    }

    UuidView(RobinHoodUuidSet set) {
        super(set, set.table(), SerialForm.AS_SET);
    }

    @Override
    public boolean add(UUID key) {
        return owner.add(key);
    }

    @Override
    public boolean remove(@Nullable Object candidate) {
        return candidate instanceof UUID key && owner.remove(key);
    }

    @Override
    public boolean contains(@Nullable Object candidate) {
        return candidate instanceof UUID key && owner.contains(key);
    }

    @Override
    public void clear() {
        owner.clear();
    }
}
