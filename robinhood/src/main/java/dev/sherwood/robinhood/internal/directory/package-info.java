/** Finding segments, and replacing them. It is not API, and may change in any release. */
@NullMarked
package dev.sherwood.robinhood.internal.directory;

import org.jspecify.annotations.NullMarked;
