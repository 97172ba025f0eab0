package example.kafka.measure;

import static example.kafka.Rules.LATENESS;
import static example.kafka.Rules.WINDOW;

import example.kafka.Application;
import example.kafka.Verdict;
import java.time.Duration;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;

/** Two ways to drop repeats with a RocksDB window store. Neither looks for late events; the workload has none. */
final class WindowRecipes {
    static final long RANGE_RETENTION = WINDOW + LATENESS;

    /** An id is stored under a time that is up to a window before its own. */
    static final long POINTS_RETENTION = RANGE_RETENTION + WINDOW;

    private final WindowStore<String, Long> store;

    @SuppressWarnings("unchecked") // It comes from builder.
    WindowRecipes(StateStore store) {
        this.store = (WindowStore<String, Long>) store;
    }

    /** It has no record cache, which saves nothing when each key is written once. */
    static StoreBuilder<?> builder(long retention) {
        var supplier = Stores.persistentWindowStore(
                Application.STORE, Duration.ofMillis(retention), Duration.ofMillis(WINDOW), false);
        return Stores.windowStoreBuilder(supplier, Serdes.String(), Serdes.Long());
    }

    /** The usual recipe: it stores an id under its time, and looks one window each way. */
    Verdict byRange(String id, long time) {
        try (WindowStoreIterator<Long> near = store.fetch(id, time - WINDOW + 1, time + WINDOW - 1)) {
            if (near.hasNext()) {
                return Verdict.REPEAT;
            }
        }
        store.put(id, time, time);
        return Verdict.PASS;
    }

    /** It stores an id under its time rounded down to a window. A lookup is then exact, and Bloom filters help it. */
    Verdict byPoints(String id, long time) {
        long bucket = time / WINDOW * WINDOW;
        for (long near = bucket - WINDOW; near <= bucket + WINDOW; near += WINDOW) {
            Long passed = store.fetch(id, near);
            if (passed != null && Math.abs(passed - time) < WINDOW) {
                return Verdict.REPEAT;
            }
        }
        store.put(id, time, bucket);
        return Verdict.PASS;
    }
}
