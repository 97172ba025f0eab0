/** The stored formats. It is not API, and may change in any release. */
@NullMarked
package dev.sherwood.robinhood.internal.format;

import org.jspecify.annotations.NullMarked;
