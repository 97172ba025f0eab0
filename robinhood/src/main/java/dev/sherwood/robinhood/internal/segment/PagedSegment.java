package dev.sherwood.robinhood.internal.segment;

import dev.sherwood.kcas.KCasWords;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A segment of strings, with the <em>pages</em> that hold their bytes. A word's {@linkplain Slot#ADDRESS address} is
 * the number of a page, and the place of a {@linkplain Text record} in it. Invariants:
 *
 * <ol>
 *   <li><b>A record is written before a word names it, and never changes.</b> An address is handed out once, so a word
 *       that has been removed never returns, and a word that has been compared with a key still names that key.
 *   <li><b>A page is put in its place by the K-CAS that adds its first key.</b> Adds in flight can use up the room in a
 *       page, but not the numbers. So each rebuild for want of a number follows an add that succeeded.
 * </ol>
 */
public final class PagedSegment {
    /** No address is zero, since K-CAS keeps the first element of the pages. */
    public static final long NOWHERE = 0;

    private static final int OFFSET_BITS = 13;
    private static final int ADDRESS_SHIFT = Long.numberOfTrailingZeros(Slot.ADDRESS);

    /** The most bytes in a page that keys share. */
    static final int PAGE = 1 << OFFSET_BITS;

    static final int MOST_PAGES = (int) (Slot.ADDRESS >>> (ADDRESS_SHIFT + OFFSET_BITS));

    /** A larger record has a page to itself, which costs less than the ends of shared ones would. */
    static final int LARGEST_SHARED = 384;

    // The ledger is one word of the trailer. From its low end: the bytes taken of the page that is being filled, the
    // number of that page, and the credit, which is the live bytes and an allowance, less the dead bytes.
    private static final int NUMBER_SHIFT = 16;
    private static final int CREDIT_SHIFT = 24;

    private static final PagedSegment[] UNUSED_AT = unusedSegments();

    public final long[] slots;
    final @Nullable Object[] pages;

    PagedSegment(long[] slots, @Nullable Object[] pages) {
        this.slots = slots;
        this.pages = pages;
    }

    private static PagedSegment[] unusedSegments() {
        PagedSegment[] segments = new PagedSegment[Hash.DIRECTORY_BITS + 1];
        for (int depth = 0; depth < segments.length; depth++) {
            segments[depth] = new PagedSegment(Segment.unused(depth), new Object[KCasWords.FIRST_INDEX]);
        }
        return segments;
    }

    /** The one that has {@link Segment#unused}, and no place for a page. */
    public static PagedSegment unused(int depth) {
        return UNUSED_AT[depth];
    }

    /** Gives a new segment that has no keys its place for pages. */
    public static PagedSegment around(long[] empty) {
        PagedSegment segment = new PagedSegment(empty, placesFor(0, empty));
        segment.startLedger(0, 0, 0);
        return segment;
    }

    /** Room for so many pages, and for one with each key that a small segment can gain before it grows. */
    static @Nullable Object[] placesFor(int pages, long[] slots) {
        return new Object[KCasWords.FIRST_INDEX + Math.min(MOST_PAGES, pages + 1 + Segment.capacity(slots) / 2)];
    }

    /**
     * Bytes that a segment may take ahead of its keys, in whole records: no more than a set's slots, or half a page.
     */
    static int slackFor(long[] slots, int record) {
        return Math.min(PAGE / 2, Long.BYTES * Segment.capacity(slots)) / record * record;
    }

    static long address(int number, int offset) {
        return (long) (number << OFFSET_BITS | offset) << ADDRESS_SHIFT;
    }

    static int numberOf(long word) {
        return (int) (word >>> (ADDRESS_SHIFT + OFFSET_BITS)) & MOST_PAGES;
    }

    static int offsetOf(long word) {
        return (int) (word >>> ADDRESS_SHIFT) & (PAGE - 1);
    }

    /** The page of a word that has been read from a slot. */
    public byte[] pageOf(long word) {
        return page(numberOf(word));
    }

    /** The read is plain, as it follows that of a word or a ledger which names the page. It may still find a mark. */
    byte[] page(int number) {
        return pages[number] instanceof byte[] page
                ? page
                : (byte[]) Objects.requireNonNull(KCasWords.get(pages, number));
    }

    /** The range of a word's key in its page. */
    public long rangeOf(long word) {
        return Text.inRecord(pageOf(word), offsetOf(word));
    }

    public boolean names(long word, byte[] key, long range) {
        return Text.isRecordOf(pageOf(word), offsetOf(word), key, range);
    }

    /** Starts to fetch a word's record, if that is as long as a key's. The caller must use the result. */
    public int touch(long word, long range) {
        byte[] page = pageOf(word);
        return page[offsetOf(word)] + page[Math.min(offsetOf(word) + Text.length(range), page.length - 1)];
    }

    private int ledger() {
        return slots.length - Segment.LEDGER;
    }

    /** For a segment that is not yet shared. The number is zero if no page has room. */
    void startLedger(int number, int taken, long credit) {
        slots[ledger()] = (credit + allowance()) << CREDIT_SHIFT | (long) number << NUMBER_SHIFT | taken;
    }

    /** Dead bytes that pay for the copying of the slots. */
    private long allowance() {
        return Integer.BYTES * (slots.length + 32L);
    }

    /** Writes a key in the page that is being filled, and returns its address, or NOWHERE if it needs a new page. */
    public long append(byte[] key, long range) {
        int size = Text.recordSize(range);
        while (true) {
            long ledger = Words.peek(slots, ledger());
            int number = (int) (ledger >>> NUMBER_SHIFT) & MOST_PAGES;
            int taken = (char) ledger;
            if (number == 0 || size > LARGEST_SHARED || taken + size > page(number).length) {
                return NOWHERE;
            }
            if (Words.compareAndSet(slots, ledger(), ledger, ledger + size + ((long) size << CREDIT_SHIFT))) {
                Text.writeRecord(key, range, page(number), taken);
                return address(number, taken);
            }
        }
    }

    /** A page that starts with a key, or null if every number is in use. */
    public @Nullable Opening open(byte[] key, long range) {
        for (int number = KCasWords.FIRST_INDEX; number < pages.length; number++) {
            if (!(pages[number] instanceof byte[]) && KCasWords.get(pages, number) == null) {
                return new Opening(number, key, range);
            }
        }
        return null;
    }

    /** A new page, which is private until a K-CAS puts it in its place. */
    public final class Opening {
        private final int number;
        private final int size;
        private final byte[] page;

        private Opening(int number, byte[] key, long range) {
            this.number = number;
            size = Text.recordSize(range);
            int shared = Segment.capacity(slots) >= PAGE / Long.BYTES ? PAGE : size + slackFor(slots, size);
            page = new byte[size > LARGEST_SHARED ? size : shared];
            Text.writeRecord(key, range, page, 0);
        }

        public long address() {
            return PagedSegment.address(number, 0);
        }

        public void addTo(KCasWords.Entries entries) {
            entries.add(pages, number, null, page);
        }

        /** Follows the K-CAS, and offers the rest of the page to other adds. */
        public void complete() {
            long seen;
            long next;
            do {
                seen = Words.peek(slots, ledger());
                long filling = (long) number << NUMBER_SHIFT | size;
                next = size == page.length ? seen : (seen & (-1L << CREDIT_SHIFT)) | filling;
            } while (!Words.compareAndSet(slots, ledger(), seen, next + ((long) size << CREDIT_SHIFT)));
        }
    }

    /** Counts a key's record as dead, and returns whether most of the bytes are. */
    public boolean bury(long range) {
        long loss = (2L * Text.recordSize(range)) << CREDIT_SHIFT;
        return Words.getAndAdd(slots, ledger(), -loss) - loss < 0;
    }

    /** Puts off the next try at a rebuild, in case this one finds no memory. */
    public void forgive() {
        Words.getAndAdd(slots, ledger(), allowance() << CREDIT_SHIFT);
    }

    /** Whether most of the bytes belong to keys that have expired by a time. Under writers it is an estimate. */
    public boolean isMostlyExpired(int step, long time) {
        long credit = allowance();
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(slots); index < last; index += step) {
            long slot = Words.get(slots, index);
            int size = Slot.isEmpty(slot) ? 0 : Text.recordSize(rangeOf(slot));
            credit += Words.get(slots, index + step - 1) > time ? size : -size;
        }
        return credit < 0;
    }
}
