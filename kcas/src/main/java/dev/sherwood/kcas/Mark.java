package dev.sherwood.kcas;

/**
 * What a word holds in place of its value while an operation owns it. Marks take the most negative quarter of
 * {@code long}, so that values need no shifting:
 *
 * <pre>
 *   1 0 | RDCSS (1 bit) | descriptor id (16 bits) | sequence number (45 bits)
 * </pre>
 */
final class Mark {
    static final long MIN_VALUE = Long.MIN_VALUE / 2;
    static final int IDS = 1 << 16;

    private static final int SEQUENCE_BITS = 45;
    private static final long SEQUENCE = (1L << SEQUENCE_BITS) - 1;
    private static final long RDCSS = 1L << 61;

    private Mark() {}

    static boolean isMark(long word) {
        return word < MIN_VALUE;
    }

    static long checkValue(long value) {
        if (isMark(value)) {
            throw new IllegalArgumentException("value " + value + " is below the least legal value, " + MIN_VALUE);
        }
        return value;
    }

    static long ofOperation(int id, long sequence) {
        return Long.MIN_VALUE | ((long) id << SEQUENCE_BITS) | (sequence & SEQUENCE);
    }

    static long ofRdcss(int id, long sequence) {
        return ofOperation(id, sequence) | RDCSS;
    }

    /** The mark that the same descriptor uses next. */
    static long next(long mark) {
        return (mark & ~SEQUENCE) | ((mark + 1) & SEQUENCE);
    }

    static boolean isRdcss(long mark) {
        return (mark & RDCSS) != 0;
    }

    static int id(long mark) {
        return (int) (mark >>> SEQUENCE_BITS) & (IDS - 1);
    }

    static long sequence(long mark) {
        return mark & SEQUENCE;
    }
}
