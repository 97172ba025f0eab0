package dev.sherwood.kcas;

import java.util.Objects;

/** Maps the lengths and indexes that users see to those of a container, whose first element is not a word. */
final class Containers {
    private Containers() {}

    static int lengthFor(int words) {
        if (words < 0) {
            throw new NegativeArraySizeException("length must not be negative, but is " + words);
        }
        if (words > Integer.MAX_VALUE - Word.FIRST) {
            throw new IllegalArgumentException("length " + words + " is more than an array can hold");
        }
        return words + Word.FIRST;
    }

    static int indexFor(int index, int containerLength) {
        return Objects.checkIndex(index, containerLength - Word.FIRST) + Word.FIRST;
    }

    static void checkLengths(int indexes, int expected, int updated) {
        if (indexes != expected || indexes != updated) {
            throw new IllegalArgumentException("arrays of unequal length: " + indexes + " indexes, " + expected
                    + " expected values and " + updated + " updated values");
        }
        EntryList.checkSize(indexes);
    }
}
