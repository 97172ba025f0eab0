/**
 * The engine under the tables. It is not API, and may change in any release. Its packages depend one way: {@code segment},
 * then {@code directory}, then {@code table}, then {@code scan} and {@code bulk}, then this one. {@code format} depends
 * on none of them.
 */
@NullMarked
package dev.sherwood.robinhood.internal;

import org.jspecify.annotations.NullMarked;
