/** Values that are made once: who is making one, and who waits for it. */
@NullMarked
package dev.sherwood.robinhood.internal.once;

import org.jspecify.annotations.NullMarked;
