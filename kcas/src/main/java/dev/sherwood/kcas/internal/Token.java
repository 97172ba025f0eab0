package dev.sherwood.kcas.internal;

/**
 * A mark in the form that a reference word can hold. The API never returns one, so it is never a value. A table that
 * reads a reference word by itself must test for one.
 */
public class Token {
    public final long mark;

    public Token(long mark) {
        this.mark = mark;
    }
}
