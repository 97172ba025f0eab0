package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.table.Call;
import java.io.Serial;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A {@link RobinHoodLongLongMap} as a {@code ConcurrentMap}. */
final class PairView extends NumberView<Long> {
    static final int KIND = 6;

    @Serial
    private static final long serialVersionUID = 1;

    private final transient RobinHoodLongLongMap map;

    /** For Kryo, which makes an empty map and adds to it. */
    PairView() {
        this(new RobinHoodLongLongMap());
    }

    PairView(RobinHoodLongLongMap map) {
        this.map = map;
    }

    @Override
    Tree table() {
        return map.table();
    }

    @Override
    @Nullable
    Long asKey(Object candidate) {
        return candidate instanceof Long key ? key : null;
    }

    @Override
    OptionalLong find(Long key) {
        return map.find(key);
    }

    @Override
    boolean write(Call call, Long key, long expected, long operand) {
        return map.write(call, key, expected, operand);
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Serial
    private Object writeReplace() {
        return SerialForm.ofObjects(KIND, map);
    }
}
