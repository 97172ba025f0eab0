/** Scans of a table, as cursors, iterators and streams. It is not API, and may change in any release. */
@NullMarked
package dev.sherwood.robinhood.internal.scan;

import org.jspecify.annotations.NullMarked;
