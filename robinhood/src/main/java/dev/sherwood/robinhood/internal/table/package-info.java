/** The tables: their searches, writes and counts. It is not API, and may change in any release. */
@NullMarked
package dev.sherwood.robinhood.internal.table;

import org.jspecify.annotations.NullMarked;
