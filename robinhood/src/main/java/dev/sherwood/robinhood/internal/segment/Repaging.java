package dev.sherwood.robinhood.internal.segment;

import static dev.sherwood.robinhood.internal.segment.PagedSegment.LARGEST_SHARED;
import static dev.sherwood.robinhood.internal.segment.PagedSegment.PAGE;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One thread's new pages for a segment that is being rebuilt. It measures the keys and takes the memory before the
 * freeze, so that running out normally leaves the segment writable. Dead records stay behind, no key is hashed, and
 * a page that holds one long key is taken as it is.
 */
public final class Repaging {
    private static final int BOTH = 2;

    private final PagedSegment source;
    private final int step;

    // For each half of a split and then for both: the bytes of the records that share pages, and the number of others.
    private final int[] sharedBytes = new int[BOTH + 1];
    private final int[] ownPages = new int[BOTH + 1];

    /** The largest record that shares a page, and so the most that the end of one can waste. */
    private int largest;

    /** It leaves out keys that have expired by the time. */
    public Repaging(PagedSegment source, Layout layout, int depth, long time) {
        this.source = source;
        step = layout.step();
        long[] slots = source.slots;
        int shift = layout.splitShift(depth);
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(slots); index < last; index += step) {
            long slot = Words.get(slots, index);
            if (!Slot.isEmpty(slot) && (!layout.hasDeadlines() || Words.get(slots, index + step - 1) > time)) {
                measure((int) (slot >>> shift) & 1, Text.recordSize(source.rangeOf(slot)));
            }
        }
        sharedBytes[BOTH] = sharedBytes[0] + sharedBytes[1];
        ownPages[BOTH] = ownPages[0] + ownPages[1];
    }

    private void measure(int half, int size) {
        if (size > LARGEST_SHARED) {
            ownPages[half]++;
        } else {
            sharedBytes[half] += size;
            largest = Math.max(largest, size);
        }
    }

    /** Whether the keys would take over half of the numbers of one segment's pages. */
    public boolean needsSplit() {
        return ownPages[BOTH] + sharedBytes[BOTH] / (PAGE - largest) > PagedSegment.MOST_PAGES / 2;
    }

    /** Gives the empty pages to one of so many new segments, which are one or two. */
    public PagedSegment prepare(long[] slots, int part, int parts) {
        int side = parts == 1 ? BOTH : part;
        // The slack is for keys that come before the freeze.
        int bytes = sharedBytes[side] == 0 ? 0 : sharedBytes[side] + PagedSegment.slackFor(slots, largest);
        int count = (bytes + PAGE - largest - 1) / (PAGE - largest);
        @Nullable Object[] pages = PagedSegment.placesFor(count + ownPages[side], slots);
        for (int number = 1; number <= count && number < pages.length; number++) {
            pages[number] = new byte[count == 1 ? bytes : Math.min(PAGE, bytes / count + largest)];
        }
        return new PagedSegment(slots, pages);
    }

    /**
     * Copies the records that a private segment's words name, and gives those their new addresses. It returns null if
     * more keys came before the freeze than there is room for.
     */
    public @Nullable PagedSegment fill(PagedSegment prepared, long[] slots) {
        @Nullable Object[] pages = prepared.pages;
        int shared = 0;
        while (shared + 1 < pages.length && pages[shared + 1] != null) {
            shared++;
        }
        int lastOwn = shared;
        int number = 0;
        byte[] page = {};
        int taken = 0;
        long live = 0;
        for (int index = Segment.FIRST_SLOT, last = Segment.lastSlot(slots); index < last; index += step) {
            long word = slots[index];
            if (word == Slot.EMPTY) {
                continue;
            }
            byte[] from = source.pageOf(word);
            long range = source.rangeOf(word);
            int size = Text.recordSize(range);
            live += size;
            if (size > LARGEST_SHARED) {
                if (++lastOwn == pages.length) {
                    return null;
                }
                pages[lastOwn] = from;
                slots[index] = (word & ~Slot.ADDRESS) | PagedSegment.address(lastOwn, 0);
                continue;
            }
            for (; taken + size > page.length; taken = 0) {
                if (++number > shared) {
                    return null;
                }
                page = (byte[]) Objects.requireNonNull(pages[number]);
            }
            System.arraycopy(from, Text.to(range) - size, page, taken, size);
            slots[index] = (word & ~Slot.ADDRESS) | PagedSegment.address(number, taken);
            taken += size;
        }
        Arrays.fill(pages, number + 1, shared + 1, null);
        PagedSegment filled = slots == prepared.slots ? prepared : new PagedSegment(slots, pages);
        filled.startLedger(number, taken, live);
        return filled;
    }
}
