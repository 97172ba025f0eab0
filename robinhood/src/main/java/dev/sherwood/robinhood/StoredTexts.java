package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.Rehearsal;
import dev.sherwood.robinhood.internal.bulk.TextBatch;
import dev.sherwood.robinhood.internal.format.Header;
import dev.sherwood.robinhood.internal.format.Stored;
import dev.sherwood.robinhood.internal.format.TextFrames;
import dev.sherwood.robinhood.internal.scan.Cursor;
import dev.sherwood.robinhood.internal.segment.Text;
import dev.sherwood.robinhood.internal.table.Call;
import dev.sherwood.robinhood.internal.table.Texts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** The table of a collection of strings. Serializers store it as the bytes of its stream, which keep any key. */
interface StoredTexts extends Texts, Stored<byte[]> {
    int kind();

    default void writeTo(OutputStream out) throws IOException {
        Header.write(out, kind());
        TextFrames frames = new TextFrames(table().layout().step() - 1);
        for (Cursor entry = new Cursor(table()); entry.advance(); ) {
            frames.write(out, entry.page(), Text.from(entry.range()), entry.length(), entry.longValue());
        }
        frames.finish(out);
    }

    /** Takes the entries of a stream. */
    default void readFrom(InputStream in) throws IOException {
        Kinds.expect(in, kind());
        new TextFrames(table().layout().step() - 1)
                .readTexts(in, (key, length, value) -> call(Call.PUT_IF_ABSENT, key, 0, length, 0, value) != 0);
    }

    @Override
    default byte[] contents() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            writeTo(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Override
    default void load(byte[] contents) {
        try {
            readFrom(new ByteArrayInputStream(contents));
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** Adds what a scan sees of another table. This one must have a seed of its own, or the keys would come crowded. */
    default void addEach(StoredTexts source) {
        for (Cursor entry = new Cursor(source.table()); entry.advance(); ) {
            call(
                    Call.PUT_IF_ABSENT,
                    entry.page(),
                    Text.from(entry.range()),
                    Text.to(entry.range()),
                    0,
                    entry.longValue());
        }
    }

    /** Makes either kind of removal of the entry that a scan is at, and returns whether it took effect. */
    default boolean removeAt(Cursor entry, Call removal) {
        return call(removal, entry.page(), Text.from(entry.range()), Text.to(entry.range()), entry.longValue(), 0) != 0;
    }

    default void removeEveryKey() {
        if (!table().clearSegments()) {
            for (Cursor entry = new Cursor(table()); entry.advance(); ) {
                removeAt(entry, Call.REMOVE);
            }
        }
    }

    /** The part of a {@link Rehearsal} that every tiny table of strings has. It leaves a few keys. */
    default void rehearseTexts() {
        String[] keys = new String[Rehearsal.KEYS];
        for (int key = 0; key < keys.length; key++) {
            keys[key] = Integer.toString(key);
        }
        TextBatch.of(keys, 0, keys.length).each(this, Call.PUT_IF_ABSENT, null, new boolean[keys.length]);
        TextBatch.of(keys, Rehearsal.FEW, keys.length).each(this, Call.REMOVE, null, null);
        // It has a page of its own, which its removal gives back.
        String large = "\ud83c\udf33".repeat(Rehearsal.KEYS);
        call(Call.PUT_IF_ABSENT, large, 0, 0);
        callWithSpare(new byte[Text.LONGEST], Call.REMOVE, large, 0, 0);
        for (Cursor entry = new Cursor(table()); entry.advance(); ) {
            removeAt(entry, Call.REMOVE);
            call(Call.PUT_IF_ABSENT, entry.bytes(), 0, entry.length(), 0, 0);
        }
    }
}
