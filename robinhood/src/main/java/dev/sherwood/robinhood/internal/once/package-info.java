/** Values that are made once: who is making one, and who waits for it. It is not API, and may change in any release. */
@NullMarked
package dev.sherwood.robinhood.internal.once;

import org.jspecify.annotations.NullMarked;
