package dev.sherwood.kcas;

/** A cache line of unused fields, so that what a subclass writes shares no line with the object before it. */
class Padding {
    // The int fills the gap after the object header, where the JVM would otherwise put a subclass's field.
    int gap;
    long p0;
    long p1;
    long p2;
    long p3;
    long p4;
    long p5;
    long p6;
}
