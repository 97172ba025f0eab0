package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.bulk.TextBatch;
import dev.sherwood.robinhood.internal.core.Tree;
import dev.sherwood.robinhood.internal.table.Call;
import java.io.Serial;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A {@link RobinHoodStringLongMap} as a {@code ConcurrentMap}. */
final class StringPairView extends NumberView<String> {
    @Serial
    private static final long serialVersionUID = 1;

    private final transient RobinHoodStringLongMap map;

    /** For Kryo, which makes an empty map and adds to it. */
    StringPairView() {
        this(new RobinHoodStringLongMap());
    }

    StringPairView(RobinHoodStringLongMap map) {
        this.map = map;
    }

    @Override
    Tree table() {
        return map.table();
    }

    @Override
    @Nullable
    String asKey(Object candidate) {
        return candidate instanceof String key ? key : null;
    }

    @Override
    OptionalLong find(String key) {
        return map.find(key);
    }

    @Override
    public @Nullable Long replace(String key, Long value) {
        // A lookup would only find a bad key absent.
        TextBatch.checkStorable(key);
        return super.replace(key, value);
    }

    @Override
    public void putAll(Map<? extends String, ? extends Long> entries) {
        entries.keySet().forEach(TextBatch::checkStorable);
        super.putAll(entries);
    }

    @Override
    boolean write(Call call, String key, long expected, long operand) {
        return map.write(call, key, expected, operand);
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Serial
    private Object writeReplace() {
        return SerialForm.ofView(SerialForm.AS_MAP, map);
    }
}
