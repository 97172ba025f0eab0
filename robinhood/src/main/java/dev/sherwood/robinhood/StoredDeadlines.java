package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.WideBatches;
import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.format.StreamKind;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.segment.Layout;
import dev.sherwood.robinhood.internal.segment.Sizing;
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
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The table of a set whose keys expire, with its stored forms. An entry is a key's one or two words and its deadline.
 * As an array it is the window's seconds and nanoseconds, and then the entries.
 */
abstract class StoredDeadlines extends TimedTable implements Stored<long[]> {
    private static volatile boolean isRehearsed;

    /** What a table is made with when its window is still to be read. */
    static final Duration ANY_WINDOW = Duration.ofMillis(1);

    private static final int WINDOW_WORDS = 2;

    /** The table of an {@link ExpiringLongSet}. */
    static final class OfLongs extends StoredDeadlines {
        /** For serializers. */
        OfLongs() {
            this(Sizing.of(TIMED_KEYS, 0), randomSeed(), ANY_WINDOW, new SteadyClock());
            restoreWindow(Window.MISSING);
        }

        OfLongs(Sizing sizing, long seed, Duration window, InstantSource clock) {
            super(sizing, seed, window, clock);
        }
    }

    /** The table of an {@link ExpiringUuidSet}. */
    static final class OfUuids extends StoredDeadlines {
        /** For serializers. */
        OfUuids() {
            this(Sizing.of(TIMED_UUIDS, 0), randomSeed(), ANY_WINDOW, new SteadyClock());
            restoreWindow(Window.MISSING);
        }

        OfUuids(Sizing sizing, long seed, Duration window, InstantSource clock) {
            super(sizing, seed, window, clock);
        }
    }

    private StoredDeadlines(Sizing sizing, long seed, Duration window, InstantSource clock) {
        super(sizing, seed, new Window(window), clock);
    }

    final int addEach(long[] keys, int from, int to, boolean @Nullable [] results) {
        return WideBatches.each(this, keys, from, to, results, new WideBatches.Operation() {
            @Override
            public void prepare() {
                prepareWrite();
            }

            @Override
            public boolean apply(long hash, long low) {
                return layout().isWide()
                        ? StoredDeadlines.this.apply(TIMED_UUIDS, Call.PUT_IF_ABSENT, hash, low, 0)
                        : StoredDeadlines.this.apply(TIMED_KEYS, Call.PUT_IF_ABSENT, hash, 0, 0);
            }
        });
    }

    final void removeEveryKey() {
        requireWindow();
        if (!clearSegments()) {
            for (Cursor key = new Cursor(this); key.advance(); ) {
                apply(layout(), Call.REMOVE, key.hash(), key.low(), 0);
            }
        }
    }

    private StreamKind kind() {
        return layout().isWide() ? StreamKind.EXPIRING_UUID_SET : StreamKind.EXPIRING_LONG_SET;
    }

    final void writeTo(OutputStream out) throws IOException {
        long now = readClock();
        LongUnaryOperator stored = storedDeadlines();
        kind().write(Objects.requireNonNull(out, "out"));
        Frames frames = new Frames(kind());
        frames.writeWindow(out, window().length());
        for (Cursor key = new Cursor(this); key.advance(); ) {
            if (key.longValue() > now) {
                long deadline = stored.applyAsLong(key.longValue());
                boolean isWide = layout().isWide();
                frames.write(out, isWide ? key.high() : key.longKey(), isWide ? key.low() : deadline, deadline);
            }
        }
        frames.finish(out);
    }

    /** Takes the window and the keys of a stream, into a table that is not yet shared. */
    final void readAfterHeader(InputStream in) throws IOException {
        Frames frames = new Frames(kind());
        restoreWindow(new Window(frames.readWindow(in)));
        frames.readAll(in, new Restoring());
    }

    @Override
    public final long[] contents() {
        long now = readClock();
        LongUnaryOperator stored = storedDeadlines();
        Duration window = window().length();
        LongStream.Builder words = LongStream.builder().add(window.toSeconds()).add(window.toNanosPart());
        for (Cursor key = new Cursor(this); key.advance(); ) {
            if (key.longValue() > now) {
                (layout().isWide() ? words.add(key.high()).add(key.low()) : words.add(key.longKey()))
                        .add(stored.applyAsLong(key.longValue()));
            }
        }
        return words.build().toArray();
    }

    @Override
    public final void load(long[] words) {
        int step = layout().step();
        if (words.length < WINDOW_WORDS || (words.length - WINDOW_WORDS) % step != 0) {
            throw new IllegalArgumentException("the stored set is altered: its window or its last deadline is missing");
        }
        restoreWindow(new Window(Duration.ofSeconds(words[0], words[1])));
        Restoring entries = new Restoring();
        for (int at = WINDOW_WORDS; at < words.length; at += step) {
            entries.add(words[at], words[at + 1], words[at + step - 1]);
        }
    }

    /** It forgets the keys that have run out by the time that it is made. */
    private final class Restoring implements Frames.Sink {
        private long distinct;

        Restoring() {
            readClock();
        }

        @Override
        public void add(long first, long second, long third) {
            boolean isWide = layout().isWide();
            long hash = isWide ? hash(first, second) : hash(first);
            long deadline = restoredDeadline(isWide ? third : second);
            distinct += deadline <= time() || apply(layout(), Call.RESTORE, hash, isWide ? second : 0, deadline) ? 1 : 0;
        }

        @Override
        public long finish() {
            return distinct;
        }
    }

    /** Runs the {@link Rehearsal}, unless that is done. */
    static void rehearse() {
        if (!isRehearsed) {
            Rehearsal.begin();
            Hand clock = new Hand();
            Duration window = ANY_WINDOW;
            rehearse(new OfLongs(Rehearsal.sizing(TIMED_KEYS), Rehearsal.SEED, window, clock), clock);
            rehearse(new OfUuids(Rehearsal.sizing(TIMED_UUIDS), Rehearsal.SEED, window, clock), clock);
            isRehearsed = true;
        }
    }

    private static void rehearse(StoredDeadlines table, Hand clock) {
        Layout layout = table.layout();
        long[] keys = Rehearsal.keys();
        for (Call call : new Call[] {Call.PUT_IF_ABSENT, Call.PUT, Call.REMOVE, Call.CONTAINS}) {
            table.addEach(keys, 0, Rehearsal.KEYS / 2, new boolean[Rehearsal.KEYS]);
            for (long key = 0; key < Rehearsal.KEYS; key++) {
                table.prepareWrite();
                table.apply(layout, Call.PUT_IF_ABSENT, table.hash(key), 0, 0);
                table.apply(layout, call, table.hash(key), 0, 0);
            }
            clock.millis++;
        }
        table.apply(layout, Call.PUT_IF_ABSENT, table.hash(0), 0, 0);
        table.purge();
        table.removeEveryKey();
    }

    /** A clock that a rehearsal moves. */
    private static final class Hand implements InstantSource {
        /** It also has the system's clocks initialized, which a later failure could leave broken for good. */
        private long millis = Math.max(InstantSource.system().millis(), new SteadyClock().millis());

        @Override
        public Instant instant() {
            return Instant.ofEpochMilli(millis);
        }
    }
}
