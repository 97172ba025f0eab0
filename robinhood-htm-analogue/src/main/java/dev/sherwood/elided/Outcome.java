package dev.sherwood.elided;

/** How a speculation ends: with the operation's result, or with the cause of its abort. */
final class Outcome {
    static final int FALSE = 0;
    static final int TRUE = 1;
    static final int CONFLICT = -1;
    static final int LOCKED = -2;
    static final int RESIZE = -3;

    private Outcome() {}

    static boolean isAbort(int outcome) {
        return outcome < 0;
    }
}
