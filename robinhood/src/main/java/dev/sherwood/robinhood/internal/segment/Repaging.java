package dev.sherwood.robinhood.internal.segment;

import static dev.sherwood.robinhood.internal.segment.PagedSegment.LARGEST_SHARED;
import static dev.sherwood.robinhood.internal.segment.PagedSegment.PAGE;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One thread's new pages for a segment that is being rebuilt. It measures the keys and takes the memory before the
 * freeze, so that running out normally leaves the segment writable. Dead records stay behind, and no key is hashed.
 *
 * <p>A page that is all live, or large and mostly live, is <em>kept</em> as it is. That of a long key always is, and so
 * are most where keys leave in the order in which they came. Nothing is appended to a kept page, since a late add to
 * the old segment still may be.
 */
public final class Repaging {
    private static final int BOTH = 2;

    private final PagedSegment source;
    private final int step;

    /** The live bytes of each page, for each half of a split and then for both. */
    private final int[][] live;

    /** The largest record that shares a page, and so the most that the end of one can waste. */
    private int largest;

    /** Where each kept page is in the segment that is being filled, or zero. */
    private final byte[] places;

    /** It leaves out keys that have expired by the time. */
    public Repaging(PagedSegment source, Layout layout, int depth, long time) {
        this.source = source;
        step = layout.step();
        live = new int[][] {new int[source.pages.length], new int[source.pages.length], new int[source.pages.length]};
        places = new byte[source.pages.length];
        long[] slots = source.slots;
        int shift = layout.splitShift(depth);
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(slots); index < last; index += step) {
            long slot = Words.get(slots, index);
            if (!Slot.isEmpty(slot) && (!layout.hasDeadlines() || Words.get(slots, index + step - 1) > time)) {
                int size = Text.recordSize(source.rangeOf(slot));
                live[(int) (slot >>> shift) & 1][PagedSegment.numberOf(slot)] += size;
                largest = Math.max(largest, size > LARGEST_SHARED ? 0 : size);
            }
        }
        for (int number = 0; number < places.length; number++) {
            live[BOTH][number] = live[0][number] + live[1][number];
        }
    }

    private boolean isKept(int side, int number) {
        int bytes = live[side][number];
        if (bytes <= LARGEST_SHARED) {
            return false;
        }
        // A small page is cheap to copy, and a small set has no bytes to spare.
        int length = source.page(number).length;
        return length > PAGE / 2 ? 4 * bytes >= 3 * length : bytes == length;
    }

    private int keptPages(int side) {
        int kept = 0;
        for (int number = 0; number < places.length; number++) {
            kept += isKept(side, number) ? 1 : 0;
        }
        return kept;
    }

    private int copiedBytes(int side) {
        int bytes = 0;
        for (int number = 0; number < places.length; number++) {
            bytes += isKept(side, number) ? 0 : live[side][number];
        }
        return bytes;
    }

    /** Whether the keys would take over half of the numbers of one segment's pages. */
    public boolean needsSplit() {
        return keptPages(BOTH) + copiedBytes(BOTH) / (PAGE - largest) > PagedSegment.MOST_PAGES / 2;
    }

    /** Gives the empty pages to one of so many new segments, which are one or two. */
    public PagedSegment prepare(long[] slots, int part, int parts) {
        int side = parts == 1 ? BOTH : part;
        // The slack is for keys that come before the freeze.
        int bytes = largest == 0 ? 0 : copiedBytes(side) + PagedSegment.slackFor(slots, largest);
        // A page that is not kept has under three quarters of a full page to copy, so as many new ones are enough.
        int count =
                Math.min((bytes + PAGE - largest - 1) / (PAGE - largest), PagedSegment.MOST_PAGES - keptPages(side));
        @Nullable Object[] pages = PagedSegment.placesFor(count + keptPages(side), slots);
        for (int number = 1; number <= count; number++) {
            pages[number] = new byte[Math.min(PAGE, count == 1 ? bytes : bytes / count + largest)];
        }
        return new PagedSegment(slots, pages);
    }

    /**
     * Copies the records that a private segment's words name, and gives those their new addresses. It returns null if
     * more keys came before the freeze than there is room for.
     */
    public @Nullable PagedSegment fill(PagedSegment prepared, long[] slots, int part, int parts) {
        int side = parts == 1 ? BOTH : part;
        @Nullable Object[] pages = prepared.pages;
        int shared = 0;
        while (shared + 1 < pages.length && pages[shared + 1] != null) {
            shared++;
        }
        Arrays.fill(places, (byte) 0);
        int lastKept = shared;
        int number = 0;
        byte[] page = {};
        int taken = 0;
        long credit = 0;
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(slots); index < last; index += step) {
            long word = slots[index];
            if (word == Slot.EMPTY) {
                continue;
            }
            int old = PagedSegment.numberOf(word);
            if (places[old] == 0) {
                byte[] from = source.page(old);
                long range = source.rangeOf(word);
                int size = Text.recordSize(range);
                if (size <= LARGEST_SHARED && !isKept(side, old)) {
                    for (; taken + size > page.length; taken = 0) {
                        if (++number > shared) {
                            return null;
                        }
                        page = (byte[]) Objects.requireNonNull(pages[number]);
                    }
                    System.arraycopy(from, Text.to(range) - size, page, taken, size);
                    slots[index] = (word & ~Slot.ADDRESS) | PagedSegment.address(number, taken);
                    taken += size;
                    credit += size;
                    continue;
                }
                if (++lastKept == pages.length) {
                    return null;
                }
                pages[lastKept] = from;
                places[old] = (byte) lastKept;
                credit += 2 * Math.max(size, live[side][old]) - from.length;
            }
            slots[index] = (word & ~Slot.ADDRESS) | PagedSegment.address(places[old], PagedSegment.offsetOf(word));
        }
        Arrays.fill(pages, number + 1, shared + 1, null);
        PagedSegment filled = slots == prepared.slots ? prepared : new PagedSegment(slots, pages);
        filled.startLedger(number, taken, credit);
        return filled;
    }
}
