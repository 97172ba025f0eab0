package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.format.TextFrames;
import dev.sherwood.robinhood.internal.segment.Sizing;
import dev.sherwood.robinhood.internal.segment.Text;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.SteadyClock;
import dev.sherwood.robinhood.internal.table.Table;
import dev.sherwood.robinhood.internal.table.Window;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.time.InstantSource;

/** The table of an {@link ExpiringStringSet}. */
final class StoredStringDeadlines extends ExpiringTable implements StoredTexts {
    static final int KIND = 13;

    /** For serializers. */
    StoredStringDeadlines() {
        this(Sizing.of(TIMED_TEXTS, 0), randomSeed(), ANY_WINDOW, new SteadyClock());
        restoreWindow(Window.MISSING);
    }

    StoredStringDeadlines(Sizing sizing, long seed, Duration window, InstantSource clock) {
        super(sizing, seed, window, clock);
    }

    @Override
    public Table table() {
        return this;
    }

    @Override
    public int kind() {
        return KIND;
    }

    @Override
    public long callHashed(Call call, long hash, byte[] key, long range, long expected, long operand) {
        return apply(TIMED_TEXTS, call, hash, key, range, operand) ? 1 : 0;
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        TextFrames frames = new TextFrames(1);
        write(
                out,
                frames,
                (key, deadline) -> frames.write(out, key.page(), Text.from(key.range()), key.length(), deadline));
    }

    @Override
    public void readFrom(InputStream in) throws IOException {
        Kinds.expect(in, kind());
        TextFrames frames = new TextFrames(1);
        begin(frames.readWindow(in));
        frames.readTexts(
                in, (key, length, deadline) -> restore(hash(key, 0, length), key, Text.range(0, length), deadline));
    }

    /** The {@link Rehearsal} of this table. */
    static final class Trial {
        private static volatile boolean isDone;

        private Trial() {}

        static void run() {
            if (!isDone) {
                Rehearsal.begin();
                Hand clock = new Hand();
                new StoredStringDeadlines(Rehearsal.sizing(TIMED_TEXTS), Rehearsal.SEED, ANY_WINDOW, clock)
                        .rehearse(clock);
                isDone = true;
            }
        }
    }

    @Override
    void rehearseBatches() {
        rehearseTexts();
    }
}
