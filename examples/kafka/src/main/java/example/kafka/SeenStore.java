package example.kafka;

import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;

/** Makes {@link SeenIds} a state store of Kafka Streams. */
public final class SeenStore implements StateStore, Judge {
    private final String name;
    private final boolean logged;

    /** Null while the store is closed. */
    private volatile SeenIds seen;

    SeenStore(String name, boolean logged) {
        this.name = name;
        this.logged = logged;
    }

    /**
     * Starts from nothing. After an aborted transaction, Streams may close this very object, open it again, and replay
     * the committed changelog. An id left from before would make its event, which comes again, look like a repeat. The
     * set is new and not cleared, because the watermark must go back too, and a set's time never does.
     */
    @Override
    public void init(StateStoreContext context, StateStore root) {
        SeenIds fresh = new SeenIds(logged ? Changelog.of(context, name) : Changelog.NONE);
        context.register(root, fresh::restore);
        seen = fresh;
    }

    @Override
    public Verdict judge(String id, long time) {
        SeenIds open = seen;
        if (open == null) {
            throw new InvalidStateStoreException("the store " + name + " is closed");
        }
        return open.judge(id, time);
    }

    @Override
    public String name() {
        return name;
    }

    /** So Streams keeps no offset for the store, and always restores it from the start of the changelog. */
    @Override
    public boolean persistent() {
        return false;
    }

    @Override
    public boolean isOpen() {
        return seen != null;
    }

    @Override
    public void close() {
        seen = null;
    }
}
