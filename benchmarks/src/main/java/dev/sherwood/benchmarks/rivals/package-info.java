/** The tables that the paper measures against, written for the benchmarks alone. */
@NullMarked
package dev.sherwood.benchmarks.rivals;

import org.jspecify.annotations.NullMarked;
