package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.Batch;
import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.format.Header;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Text;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.SteadyClock;
import dev.sherwood.robinhood.internal.table.TimedTable;
import dev.sherwood.robinhood.internal.table.Window;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the tables of the three sets whose keys expire do as a whole. */
abstract class ExpiringTable extends TimedTable {
    /** What a table is made with when its window is still to be read. */
    static final Duration ANY_WINDOW = Duration.ofMillis(1);

    /** Takes a key of a scan. */
    interface Visitor<E extends Exception> {
        void visit(Cursor key, long deadline) throws E;
    }

    ExpiringTable(Sizing sizing, long seed, Duration window, InstantSource clock) {
        super(sizing, seed, new Window(window), clock);
    }

    public abstract int kind();

    public abstract void writeTo(OutputStream out) throws IOException;

    /** Takes the window and the keys of a stream, into a table that is not yet shared. */
    public abstract void readFrom(InputStream in) throws IOException;

    public final void removeEveryKey() {
        requireWindow();
        if (!clearSegments()) {
            for (Cursor key = new Cursor(this); key.advance(); ) {
                applyAt(key, Call.REMOVE, 0);
            }
        }
    }

    /** Makes a call on the key of a scan, which may be of another table. */
    private void applyAt(Cursor key, Call call, long operand) {
        if (layout().hasPages()) {
            long hash = hash(key.page(), Text.from(key.range()), Text.to(key.range()));
            apply(layout(), call, hash, key.page(), key.range(), operand);
        } else {
            long hash = layout().isWide() ? hash(key.high(), key.low()) : hash(key.longKey());
            apply(layout(), call, hash, null, key.low(), operand);
        }
    }

    /** Gives this new table the keys that are present in another, each with the beginning that it has there. */
    final void copyOf(ExpiringTable source) {
        boolean sharesClock = clock() == source.clock();
        // A clock that has stepped back must not take the copy with it.
        advanceTo(sharesClock ? source.readClock() : readClock());
        source.forEachPresent((key, stored) ->
                applyAt(key, Call.RESTORE, window().endLike(sharesClock ? key.longValue() : stored, source.window())));
    }

    /** Returns the times of a bulk call's events, once they and the clock have passed their checks. */
    final long[] checkTimes(long[] epochMillis, int to) {
        Batch.checkLength("epochMillis", Objects.requireNonNull(epochMillis, "epochMillis").length, to);
        prepare(Call.PUT_AT);
        return epochMillis;
    }

    /** Visits the keys that are present as it starts, with their deadlines as they are stored. */
    final <E extends Exception> void forEachPresent(Visitor<E> visitor) throws E {
        long now = readClock();
        LongUnaryOperator stored = storedDeadlines();
        for (Cursor key = new Cursor(this); key.advance(); ) {
            if (key.longValue() > now) {
                visitor.visit(key, stored.applyAsLong(key.longValue()));
            }
        }
    }

    /** Writes a whole stream, whose entries the visitor gives to the frames. */
    final void write(OutputStream out, Frames frames, Visitor<IOException> entries) throws IOException {
        Duration length = window().length();
        Header.write(out, kind());
        frames.writeWindow(out, length);
        forEachPresent(entries);
        frames.finish(out);
    }

    /** Comes before the keys are restored. Those that have run out by now are forgotten. */
    final void begin(Duration window) {
        restoreWindow(new Window(window));
        readClock();
    }

    /** Adds a stored key unless it has expired, and returns false for a repeat. */
    final boolean restore(long hash, byte @Nullable [] key, long low, long stored) {
        long deadline = restoredDeadline(stored);
        return deadline <= time() || apply(layout(), Call.RESTORE, hash, key, low, deadline);
    }

    /** Adds some keys, in every kind of bulk call. */
    abstract void rehearseBatches();

    /** The {@link Rehearsal} of a tiny table that is on this clock. */
    final void rehearse(Hand clock) {
        for (Call call : new Call[] {Call.PUT_IF_ABSENT, Call.PUT, Call.REMOVE, Call.CONTAINS}) {
            rehearseBatches();
            for (int key = 0; key < Rehearsal.KEYS; key++) {
                rehearse(Call.PUT_IF_ABSENT, key);
                rehearse(call, key);
            }
            clock.millis++;
        }
        rehearse(Call.PUT_IF_ABSENT, 0);
        purge();
        removeEveryKey();
    }

    private void rehearse(Call call, int key) {
        prepare(call);
        byte[] text = layout().hasPages() ? new byte[] {(byte) key} : null;
        apply(layout(), call, hash(key), text, text == null ? 0 : Text.range(0, 1), 0);
    }

    /** A clock that a rehearsal moves. */
    static final class Hand implements InstantSource {
        /** It also has the system's clocks initialized, which a later failure could leave broken for good. */
        private long millis = Math.max(InstantSource.system().millis(), new SteadyClock().millis());

        @Override
        public Instant instant() {
            return Instant.ofEpochMilli(millis);
        }
    }
}
