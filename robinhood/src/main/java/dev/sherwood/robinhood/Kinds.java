package dev.sherwood.robinhood;

import static dev.sherwood.robinhood.SerialForm.AS_MAP;
import static dev.sherwood.robinhood.SerialForm.AS_SET;
import static dev.sherwood.robinhood.SerialForm.entries;
import static dev.sherwood.robinhood.SerialForm.readElement;

import dev.sherwood.robinhood.internal.format.Header;
import dev.sherwood.robinhood.internal.format.Parts;
import dev.sherwood.robinhood.internal.format.Parts.ObjectSource;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The one list of the collections, by the kind that each puts in its {@link Header}. See docs/format.md. */
final class Kinds {
    /** A collection's {@code readFrom}. */
    private interface WholeReader {
        Object readFrom(InputStream in) throws IOException;
    }

    /** What a stream holds, what reads that after the header, and the view that it may have, with its number. */
    private record Kind(String contents, Parts.Reader reader, int view, Function<Object, @Nullable Object> viewOf) {
        Kind(String contents, Parts.Reader reader) {
            this(contents, reader, 0, owner -> null);
        }

        Kind(int kind, String contents, WholeReader reader) {
            this(contents, (in, none) -> reader.readFrom(Header.putBack(kind, in)));
        }

        <C> Kind with(int number, Class<C> type, Function<C, Object> make) {
            return new Kind(
                    contents, reader, number, owner -> type.isInstance(owner) ? make.apply(type.cast(owner)) : null);
        }
    }

    private Kinds() {}

    /** Kinds count up from one with no gap. This is no constant, whose making could fail for good on a full heap. */
    @SuppressWarnings("unchecked") // As with any collection, the types of the elements are the reader's to know.
    private static @Nullable Kind find(int kind) {
        return switch (kind) {
            case Header.LONG_SET ->
                new Kind(kind, "a set of longs", RobinHoodLongSet::readFrom)
                        .with(AS_SET, ConcurrentLongSet.class, ConcurrentLongSet::asSet);
            case StoredPairs.KIND -> new Kind(kind, "a map of longs to longs", RobinHoodLongLongMap::readFrom);
            case StoredEntries.KIND ->
                new Kind("a map of longs to objects", entries(RobinHoodLongMap<Object>::new, RobinHoodLongMap::asMap))
                        .with(AS_MAP, RobinHoodLongMap.class, map -> map.asMap());
            case RobinHoodMap.KIND ->
                new Kind("a map of objects", entries(RobinHoodMap<Object, Object>::new, map -> map))
                        .with(SerialForm.NEW_KEY_SET, RobinHoodMap.class, map -> new MapViews.Keys<>(map, true));
            case SerialForm.VIEW -> new Kind("a view", Kinds::readView);
            case PairView.KIND ->
                new Kind(
                        "a view of a map of longs to longs",
                        (in, objects) ->
                                readOwner(objects, RobinHoodLongLongMap.class).asMap());
            case MapViews.KeysWithValue.KIND ->
                new Kind(
                        "a view of a map's keys",
                        (in, objects) -> readOwner(objects, RobinHoodMap.class).keySet(readElement(objects)));
            case StoredUuids.KIND ->
                new Kind(kind, "a set of UUIDs", RobinHoodUuidSet::readFrom)
                        .with(AS_SET, RobinHoodUuidSet.class, RobinHoodUuidSet::asSet);
            case StoredDeadlines.OfLongs.KIND ->
                new Kind(kind, "a set of longs that expire", ExpiringLongSet::readFrom);
            case StoredDeadlines.OfUuids.KIND ->
                new Kind(kind, "a set of UUIDs that expire", ExpiringUuidSet::readFrom);
            case StoredStrings.KIND ->
                new Kind(kind, "a set of strings", RobinHoodStringSet::readFrom)
                        .with(AS_SET, RobinHoodStringSet.class, RobinHoodStringSet::asSet);
            case StoredStringPairs.KIND ->
                new Kind(kind, "a map of strings to longs", RobinHoodStringLongMap::readFrom)
                        .with(AS_MAP, RobinHoodStringLongMap.class, RobinHoodStringLongMap::asMap);
            case StoredStringDeadlines.KIND ->
                new Kind(kind, "a set of strings that expire", ExpiringStringSet::readFrom);
            default -> null;
        };
    }

    private static Kind known(int kind) throws InvalidObjectException {
        Kind found = find(kind);
        if (found == null) {
            throw new InvalidObjectException("the stream is newer than this library: it holds unknown kind " + kind);
        }
        return found;
    }

    /** Reads a header, which must be of this kind. */
    static void expect(InputStream in, int kind) throws IOException {
        int found = Header.read(in);
        if (found != kind) {
            throw new InvalidObjectException(
                    "the stream holds " + known(found).contents + ", not " + known(kind).contents);
        }
    }

    /** Reads whatever a {@link SerialForm} holds. */
    static Object read(InputStream in, ObjectSource objects) throws IOException, ClassNotFoundException {
        return known(Header.read(in)).reader.read(in, objects);
    }

    private static <T> T readOwner(ObjectSource objects, Class<T> type) throws IOException, ClassNotFoundException {
        Object owner = readElement(objects);
        if (!type.isInstance(owner)) {
            throw noView(owner, "such view");
        }
        return type.cast(owner);
    }

    private static Object readView(InputStream in, ObjectSource objects) throws IOException, ClassNotFoundException {
        int view = new DataInputStream(in).readUnsignedByte();
        Object owner = readElement(objects);
        if (view >= SerialForm.KEY_SET && view <= SerialForm.ENTRY_SET && owner instanceof ConcurrentMap<?, ?> map) {
            return view == SerialForm.KEY_SET
                    ? map.keySet()
                    : view == SerialForm.VALUES ? map.values() : map.entrySet();
        }
        int number = 1;
        for (Kind kind = find(number); kind != null; kind = find(++number)) {
            Object made = kind.view == view ? kind.viewOf.apply(owner) : null;
            if (made != null) {
                return made;
            }
        }
        throw noView(owner, "view number " + view);
    }

    private static InvalidObjectException noView(Object owner, String view) {
        return new InvalidObjectException(
                "the stream is altered: " + owner.getClass().getName() + " has no " + view);
    }
}
