package example.kafka.measure;

import example.kafka.Application;
import example.kafka.Judge;
import example.kafka.SeenStoreBuilder;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.StoreBuilder;

/** A store, and a way to use it. */
enum Contender {
    SHERWOOD("ExpiringStringSet"),
    RANGE("RocksDB, a range fetch"),
    POINTS("RocksDB, point lookups");

    final String title;

    Contender(String title) {
        this.title = title;
    }

    StoreBuilder<?> builder() {
        return switch (this) {
            case SHERWOOD -> new SeenStoreBuilder(Application.STORE);
            case RANGE -> WindowRecipes.builder(WindowRecipes.RANGE_RETENTION);
            case POINTS -> WindowRecipes.builder(WindowRecipes.POINTS_RETENTION);
        };
    }

    Judge judgeOf(StateStore store) {
        return switch (this) {
            case SHERWOOD -> (Judge) store;
            case RANGE -> new WindowRecipes(store)::byRange;
            case POINTS -> new WindowRecipes(store)::byPoints;
        };
    }
}
