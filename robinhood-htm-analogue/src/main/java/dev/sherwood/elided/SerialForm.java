package dev.sherwood.elided;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;

/** What Java serialization stores in place of a set. Its names are part of the format: see docs/format.md. */
final class SerialForm implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    private final int abortBudget;
    private final boolean statistics;
    private transient ElidedLongSet set;

    SerialForm(ElidedLongSet set, ElisionOptions options) {
        this.set = set;
        abortBudget = options.abortBudget();
        statistics = options.keepsStatistics();
    }

    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        set.writeTo(out);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        if (abortBudget < 0) {
            throw new InvalidObjectException("the stream is altered: its abort budget is " + abortBudget);
        }
        set = ElidedLongSet.readFrom(
                in, ElisionOptions.defaults().withAbortBudget(abortBudget).withStatistics(statistics));
    }

    @Serial
    private Object readResolve() {
        return set;
    }
}
