package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.WideBatches;
import dev.sherwood.robinhood.internal.format.Frames;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.SteadyClock;
import dev.sherwood.robinhood.internal.table.Window;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.time.InstantSource;
import java.util.stream.LongStream;

/**
 * The table of a set of numbers that expire, with its stored forms. An entry is a key's one or two words and its
 * deadline. As an array it is the window's seconds and nanoseconds, and then the entries.
 */
abstract class StoredDeadlines extends ExpiringTable implements Stored<long[]> {
    private static final int WINDOW_WORDS = 2;

    /** The table of an {@link ExpiringLongSet}. */
    static final class OfLongs extends StoredDeadlines {
        static final int KIND = 9;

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
        static final int KIND = 10;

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
        super(sizing, seed, window, clock);
    }

    @Override
    public final int kind() {
        return layout().isWide() ? OfUuids.KIND : OfLongs.KIND;
    }

    @Override
    public final void writeTo(OutputStream out) throws IOException {
        Frames frames = new Frames(layout().step());
        write(out, frames, (key, deadline) -> {
            if (layout().isWide()) {
                frames.write(out, key.high());
            }
            frames.write(out, layout().isWide() ? key.low() : key.longKey()).write(out, deadline);
        });
    }

    @Override
    public final void readFrom(InputStream in) throws IOException {
        Kinds.expect(in, kind());
        Frames frames = new Frames(layout().step());
        begin(frames.readWindow(in));
        long entries = 0;
        long distinct = 0;
        for (; frames.hasMore(in); entries++) {
            distinct += restore(frames.read(), layout().isWide() ? frames.read() : 0, frames.read()) ? 1 : 0;
        }
        Frames.checkDistinct(distinct, entries);
    }

    @Override
    public final long[] contents() {
        Duration window = window().length();
        LongStream.Builder words = LongStream.builder().add(window.toSeconds()).add(window.toNanosPart());
        forEachPresent((key, deadline) ->
                (layout().isWide() ? words.add(key.high()).add(key.low()) : words.add(key.longKey())).add(deadline));
        return words.build().toArray();
    }

    @Override
    public final void load(long[] words) {
        int step = layout().step();
        if (words.length < WINDOW_WORDS || (words.length - WINDOW_WORDS) % step != 0) {
            throw new IllegalArgumentException("the stored set is altered: its window or its last deadline is missing");
        }
        begin(Duration.ofSeconds(words[0], words[1]));
        for (int at = WINDOW_WORDS; at < words.length; at += step) {
            restore(words[at], words[at + 1], words[at + step - 1]);
        }
    }

    /** The low half is ignored unless keys are wide. */
    private boolean restore(long first, long low, long deadline) {
        return layout().isWide()
                ? restore(hash(first, low), null, low, deadline)
                : restore(hash(first), null, 0, deadline);
    }

    /** The {@link Rehearsal} of this table. */
    static final class Trial {
        private static volatile boolean isDone;

        private Trial() {}

        static void run() {
            if (!isDone) {
                Rehearsal.begin();
                Hand clock = new Hand();
                new OfLongs(Rehearsal.sizing(TIMED_KEYS), Rehearsal.SEED, ANY_WINDOW, clock).rehearse(clock);
                new OfUuids(Rehearsal.sizing(TIMED_UUIDS), Rehearsal.SEED, ANY_WINDOW, clock).rehearse(clock);
                isDone = true;
            }
        }
    }

    @Override
    final void rehearseBatches() {
        long[] keys = Rehearsal.keys();
        WideBatches.each(this, Call.PUT_IF_ABSENT, keys, 0, keys.length / 2, null, new boolean[keys.length]);
    }
}
