package example.kafka;

import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.query.Position;

/** Where a store records its changes. */
@FunctionalInterface
interface Changelog {
    Changelog NONE = (key, value) -> {};

    /** Records the key's value, or its removal if the value is null. */
    void write(byte[] key, byte[] value);

    /**
     * Writes to the store's topic, in the task's transaction. Kafka Streams has no public call for that, so this makes
     * the one that its own stores make. Look here first when you move to another version.
     */
    static Changelog of(StateStoreContext context, String store) {
        InternalProcessorContext<?, ?> task = (InternalProcessorContext<?, ?>) context;
        Position none = Position.emptyPosition();
        // The broker ages a log's segments by these timestamps, so they are the wall clock's and not the events'.
        return (key, value) ->
                task.logChange(store, Bytes.wrap(key), value, System.currentTimeMillis(), new RecordHeaders(), none);
    }
}
