package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.format.Parts;
import dev.sherwood.robinhood.internal.format.Parts.ObjectSource;
import dev.sherwood.robinhood.internal.format.StreamKind;
import dev.sherwood.robinhood.internal.table.SteadyClock;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * What Java serialization stores in place of a set, a map or a view: a {@link StreamKind}, and then entries. Its name
 * is part of the stored format, which docs/format.md describes.
 */
final class SerialForm implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Java serialization stores no field. */
    @Serial
    @SuppressWarnings("UnusedVariable") // Java serialization reads it.
    private static final ObjectStreamField[] serialPersistentFields = {};

    // The views, by their stored numbers.
    static final int AS_SET = 1;
    static final int AS_MAP = 2;
    static final int NEW_KEY_SET = 3;
    static final int KEY_SET = 4;
    static final int VALUES = 5;
    static final int ENTRY_SET = 6;

    /** What stores a collection of primitives or strings. */
    interface Bytes {
        void writeTo(OutputStream out) throws IOException;
    }

    private final transient Parts.Writer writer;

    /** The collection that {@code readObject} has read. Hessian leaves it null. */
    private transient @Nullable Object subject;

    /** Hessian stores this field, so its name is part of the stored format. */
    private final List<?> parts;

    private SerialForm(Parts.Writer writer) {
        this.writer = writer;
        parts = new Parts(writer);
    }

    static SerialForm of(Bytes collection) {
        return new SerialForm((out, objects) -> collection.writeTo(out));
    }

    /** A view that has a kind of its own, with the objects that make it again. */
    static SerialForm ofView(StreamKind kind, Object... owned) {
        return new SerialForm((out, objects) -> {
            kind.write(out);
            for (Object each : owned) {
                objects.write(each);
            }
        });
    }

    /** A view that goes by one of the numbers above. */
    static SerialForm ofView(int view, Object owner) {
        return new SerialForm((out, objects) -> {
            StreamKind.VIEW.write(out);
            out.write(view);
            objects.write(owner);
        });
    }

    /** A map of objects, whose entries may be a view of it. */
    static SerialForm ofEntries(StreamKind kind, Object map, Map<?, ?> entries) {
        return new SerialForm((bytes, objects) -> {
            DataOutputStream out = new DataOutputStream(bytes);
            kind.write(out);
            for (Map.Entry<?, ?> entry : entries.entrySet()) {
                if (entry.getKey() == map || entry.getValue() == map) {
                    throw new NotSerializableException("the map contains itself, which is not supported");
                }
                out.writeBoolean(true);
                if (kind == StreamKind.LONG_MAP) {
                    out.writeLong((Long) entry.getKey());
                } else {
                    objects.write(entry.getKey());
                }
                objects.write(entry.getValue());
            }
            out.writeBoolean(false);
        });
    }

    /** For a class's own {@code readObject}, which only a forged stream reaches. */
    static InvalidObjectException bypassed() {
        return new InvalidObjectException("the stream is altered: it holds a collection without its serial form");
    }

    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        writer.write(out, out::writeObject);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        subject = read(in, in::readObject);
    }

    /** The compiler demands a line here for each kind. */
    private static Object read(InputStream bytes, ObjectSource objects) throws IOException, ClassNotFoundException {
        DataInputStream in = new DataInputStream(bytes);
        StreamKind header = StreamKind.read(in);
        return switch (header) {
            case LONG_SET -> new RobinHoodLongSet().readAfterHeader(in);
            case LONG_LONG_MAP -> new RobinHoodLongLongMap().readAfterHeader(in);
            case LONG_MAP -> {
                RobinHoodLongMap<Object> map = new RobinHoodLongMap<>();
                while (in.readBoolean()) {
                    map.put(in.readLong(), readElement(objects));
                }
                yield map;
            }
            case OBJECT_MAP -> {
                RobinHoodMap<Object, Object> map = new RobinHoodMap<>();
                while (in.readBoolean()) {
                    map.put(readElement(objects), readElement(objects));
                }
                yield map;
            }
            case UUID_SET -> new RobinHoodUuidSet().readAfterHeader(in);
            case EXPIRING_LONG_SET -> ExpiringLongSet.readAfterHeader(in, new SteadyClock());
            case EXPIRING_UUID_SET -> ExpiringUuidSet.readAfterHeader(in, new SteadyClock());
            case STRING_SET -> new RobinHoodStringSet().readAfterHeader(in);
            case STRING_LONG_MAP -> new RobinHoodStringLongMap().readAfterHeader(in);
            case EXPIRING_STRING_SET -> ExpiringStringSet.readAfterHeader(in, new SteadyClock());
            case VIEW -> view(in.readUnsignedByte(), readElement(objects));
            case KEYS_WITH_VALUE -> keysWithValue(readElement(objects), readElement(objects));
            case PAIR_VIEW ->
                owner(RobinHoodLongLongMap.class, readElement(objects)).asMap();
        };
    }

    private static Object readElement(ObjectSource objects) throws IOException, ClassNotFoundException {
        Object element = objects.read();
        if (element == null) {
            throw new InvalidObjectException("the stream is altered: it holds a null key or value");
        }
        if (element instanceof SerialForm) {
            throw new InvalidObjectException("the stream holds a map that contains itself, which is not supported");
        }
        return element;
    }

    @SuppressWarnings("unchecked") // The type of the value is the reader's to know.
    private static Object keysWithValue(Object owner, Object value) throws InvalidObjectException {
        return ((RobinHoodMap<Object, Object>) owner(RobinHoodMap.class, owner)).keySet(value);
    }

    private static <T> T owner(Class<T> type, Object owner) throws InvalidObjectException {
        if (!type.isInstance(owner)) {
            throw new InvalidObjectException(
                    "the stream is altered: " + owner.getClass().getName() + " has no such view");
        }
        return type.cast(owner);
    }

    @SuppressWarnings("unchecked") // As with any collection, the types of the elements are the reader's to know.
    private static Object view(int view, Object owner) throws InvalidObjectException {
        if (view == AS_SET && owner instanceof ConcurrentLongSet set) {
            return set.asSet();
        }
        if (view == AS_SET && owner instanceof RobinHoodUuidSet set) {
            return set.asSet();
        }
        if (view == AS_SET && owner instanceof RobinHoodStringSet set) {
            return set.asSet();
        }
        if (view == AS_MAP && owner instanceof RobinHoodStringLongMap map) {
            return map.asMap();
        }
        if (view == AS_MAP && owner instanceof RobinHoodLongMap<?> map) {
            return map.asMap();
        }
        if (view == NEW_KEY_SET && owner instanceof RobinHoodMap<?, ?> map) {
            return new MapViews.Keys<>((RobinHoodMap<Object, Boolean>) map, Boolean.TRUE);
        }
        if (view >= KEY_SET && view <= ENTRY_SET && owner instanceof ConcurrentMap<?, ?> map) {
            return switch (view) {
                case KEY_SET -> map.keySet();
                case VALUES -> map.values();
                default -> map.entrySet();
            };
        }
        throw new InvalidObjectException(
                "the stream is altered: " + owner.getClass().getName() + " has no view number " + view);
    }

    @Serial
    @SuppressWarnings("serial") // Only Hessian leaves anything to read here, and it passes any exception on.
    private Object readResolve() throws IOException, ClassNotFoundException {
        return subject != null ? subject : Parts.read(parts, SerialForm::read);
    }
}
