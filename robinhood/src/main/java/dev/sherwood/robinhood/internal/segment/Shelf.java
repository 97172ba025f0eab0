package dev.sherwood.robinhood.internal.segment;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A segment with the objects that its words name. References never move with their words, as each store would pay the
 * collector's barrier: entries are handed out in order, and a rebuild gathers the live ones onto a new shelf.
 *
 * <p>Invariant: <b>an entry is filled once, before a word names it, and emptied only when no word does or will.</b> So
 * its elements need no ordering of their own: the word publishes them, and a reader finds either what was filled or
 * null. A frozen word is never removed, so its entry is final too.
 */
public final class Shelf {
    public static final Shelf UNUSED = new Shelf(Segment.UNUSED, 0, Layout.OBJECT_ENTRIES);
    public static final int SPENT = -1;

    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    public final long[] segment;
    /** Each entry's key, if keys are objects, and then its value. */
    public final @Nullable Object[] references;
    /** If keys are {@code long}s, the bits of each one's word that its entry's number has replaced. */
    public final int[] displacedBits;

    /** A copy of the segment's, so that a lookup need not wait for the segment's header, on another page. */
    private final int capacity;

    private final int entries;
    private final int width;
    private volatile boolean written;

    private Shelf(long[] segment, int entries, Layout layout) {
        this.segment = segment;
        this.entries = entries;
        capacity = Segment.capacity(segment);
        width = layout.references();
        references = new Object[entries * width];
        displacedBits = new int[width == 1 ? entries : 0];
    }

    /**
     * An empty shelf for the next segment. If writers in flight spent this one and none of them succeeded, it is twice
     * as long, or a crowd of them could undo each other for ever.
     */
    public Shelf successor(long[] next, int wanted, Layout layout) {
        int crowd = isSpent() && !written ? 2 * entries : 0;
        return new Shelf(next, Math.min(Math.max(wanted, crowd), Slot.ENTRIES), layout);
    }

    public int home(long word) {
        return Segment.FIRST_SLOT + Segment.position(capacity, Slot.fraction(word));
    }

    /** The count of entries handed out lies beside the tally, away from the fields that readers need. */
    private int counter() {
        return Segment.line(segment, 0) + Tally.WORDS_USED;
    }

    public boolean isSpent() {
        return (long) WORDS.getVolatile(segment, counter()) > entries;
    }

    /** Fills a new entry for a word, and returns its number, or {@link #SPENT}. */
    public int fill(long word, @Nullable Object key, Object value) {
        long claimed = (long) WORDS.getAndAdd(segment, counter(), 1L);
        if (claimed >= entries) {
            return SPENT;
        }
        int entry = (int) claimed;
        if (width == 1) {
            displacedBits[entry] = Slot.entry(word);
            references[entry] = value;
        } else {
            references[2 * entry] = key;
            references[2 * entry + 1] = value;
        }
        return entry;
    }

    public void empty(int entry) {
        references[entry * width] = null;
        references[entry * width + width - 1] = null;
    }

    public void noteWrite() {
        if (!written) {
            written = true;
        }
    }

    /** The key, or the value if keys are {@code long}s. Null means that the entry has been emptied. */
    @Nullable
    public Object key(int entry) {
        return references[entry * width];
    }

    @Nullable
    public Object value(int entry) {
        return references[entry * width + width - 1];
    }

    /** The word that a {@code long} key would have in a set. */
    public long wholeWord(long slot) {
        return Slot.withEntry(Slot.thaw(slot), displacedBits[Slot.entry(slot)]);
    }

    /** Copies the entries that this shelf's words still name on the old one, and renumbers the words. */
    public void takeEntriesFrom(Shelf old) {
        int entry = 0;
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(segment); index < last; index++) {
            long slot = segment[index];
            if (slot != Slot.EMPTY) {
                int source = Slot.entry(slot);
                if (width == 1) {
                    displacedBits[entry] = old.displacedBits[source];
                    references[entry] = old.references[source];
                } else {
                    references[2 * entry] = old.references[2 * source];
                    references[2 * entry + 1] = old.references[2 * source + 1];
                }
                segment[index] = Slot.withEntry(slot, entry++);
            }
        }
        segment[counter()] = entry;
    }
}
