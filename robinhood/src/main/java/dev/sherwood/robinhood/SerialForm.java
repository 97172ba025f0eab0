package dev.sherwood.robinhood;

import dev.sherwood.robinhood.internal.format.Header;
import dev.sherwood.robinhood.internal.format.Parts;
import dev.sherwood.robinhood.internal.format.Parts.ObjectSource;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.Serial;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What Java serialization stores in place of a set, a map or a view: a {@link Header}, and then entries. Its name
 * is part of the stored format, which docs/format.md describes.
 */
final class SerialForm implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    /** Java serialization stores no field. */
    @Serial
    @SuppressWarnings("UnusedVariable") // Java serialization reads it.
    private static final ObjectStreamField[] serialPersistentFields = {};

    /** The kind of most views. */
    static final int VIEW = 5;

    // Those views, by their stored numbers.
    static final int AS_SET = 1;
    static final int AS_MAP = 2;
    static final int NEW_KEY_SET = 3;
    static final int KEY_SET = 4;
    static final int VALUES = 5;
    static final int ENTRY_SET = 6;

    private final transient Parts.Writer writer;

    /** The collection that {@code readObject} has read. Hessian leaves it null. */
    private transient @Nullable Object subject;

    /** Hessian stores this field, so its name is part of the stored format. */
    private final List<?> parts;

    private SerialForm(Parts.Writer writer) {
        this.writer = writer;
        parts = new Parts(writer);
    }

    /** It takes a collection's {@code writeTo}, which leaves the stream open. */
    static SerialForm of(AtomicFile.Contents collection) {
        return new SerialForm((out, objects) -> collection.writeTo(out));
    }

    /** A view that has a kind of its own, with the objects that make it again. */
    static SerialForm ofObjects(int kind, Object... owned) {
        return new SerialForm((out, objects) -> {
            Header.write(out, kind);
            for (Object each : owned) {
                objects.write(each);
            }
        });
    }

    /** A view that goes by one of the numbers above. */
    static SerialForm ofView(int view, Object owner) {
        return new SerialForm((out, objects) -> {
            Header.write(out, VIEW);
            out.write(view);
            objects.write(owner);
        });
    }

    /** A map of objects. If its keys are {@code long}s, the entries are a view of it, and otherwise the map itself. */
    static SerialForm ofEntries(int kind, Object map, Map<?, ?> entries) {
        return new SerialForm((bytes, objects) -> {
            DataOutputStream out = new DataOutputStream(bytes);
            Header.write(out, kind);
            for (Map.Entry<?, ?> entry : entries.entrySet()) {
                if (entry.getKey() == map || entry.getValue() == map) {
                    throw new NotSerializableException("the map contains itself, which is not supported");
                }
                out.writeBoolean(true);
                if (entries != map) {
                    out.writeLong((Long) entry.getKey());
                } else {
                    objects.write(entry.getKey());
                }
                objects.write(entry.getValue());
            }
            out.writeBoolean(false);
        });
    }

    /** What reads such entries into a new map. */
    @SuppressWarnings("unchecked") // The types of the elements are the reader's to know.
    static <M> Parts.Reader entries(Supplier<M> empty, Function<M, Map<?, ?>> entriesOf) {
        return (bytes, objects) -> {
            M map = empty.get();
            Map<Object, Object> entries = (Map<Object, Object>) entriesOf.apply(map);
            for (DataInputStream in = new DataInputStream(bytes); in.readBoolean(); ) {
                entries.put(entries != map ? (Object) in.readLong() : readElement(objects), readElement(objects));
            }
            return map;
        };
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
        subject = Kinds.read(in, in::readObject);
    }

    static Object readElement(ObjectSource objects) throws IOException, ClassNotFoundException {
        Object element = objects.read();
        if (element == null) {
            throw new InvalidObjectException("the stream is altered: it holds a null key or value");
        }
        if (element instanceof SerialForm) {
            throw new InvalidObjectException("the stream holds a map that contains itself, which is not supported");
        }
        return element;
    }

    @Serial
    @SuppressWarnings("serial") // Only Hessian leaves anything to read here, and it passes any exception on.
    private Object readResolve() throws IOException, ClassNotFoundException {
        return subject != null ? subject : Parts.read(parts, Kinds::read);
    }
}
