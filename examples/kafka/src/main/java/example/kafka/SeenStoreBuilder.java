package example.kafka;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.state.StoreBuilder;

/** Makes a {@link SeenStore} for each task. */
public final class SeenStoreBuilder implements StoreBuilder<SeenStore> {
    /**
     * Ids leave by tombstones, and never by age, which would lose them in a long outage. Only a closed segment is
     * compacted, so segments close often. Tombstones stay for an hour, far longer than a restore takes.
     */
    private static final Map<String, String> LOG_DEFAULTS = Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT,
            TopicConfig.SEGMENT_MS_CONFIG, Long.toString(Rules.WINDOW),
            TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(64 << 20),
            TopicConfig.DELETE_RETENTION_MS_CONFIG, Long.toString(6 * Rules.WINDOW));

    private final String name;
    private final Map<String, String> logConfig = new HashMap<>(LOG_DEFAULTS);
    private boolean logged = true;

    public SeenStoreBuilder(String name) {
        this.name = name;
    }

    @Override
    public SeenStore build() {
        return new SeenStore(name, logged);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public StoreBuilder<SeenStore> withCachingEnabled() {
        throw new UnsupportedOperationException("the store is in memory, and has no cache");
    }

    @Override
    public StoreBuilder<SeenStore> withCachingDisabled() {
        return this;
    }

    @Override
    public StoreBuilder<SeenStore> withLoggingEnabled(Map<String, String> config) {
        logConfig.putAll(config);
        logged = true;
        return this;
    }

    @Override
    public StoreBuilder<SeenStore> withLoggingDisabled() {
        logged = false;
        return this;
    }

    @Override
    public boolean loggingEnabled() {
        return logged;
    }

    @Override
    public Map<String, String> logConfig() {
        return Map.copyOf(logConfig);
    }
}
