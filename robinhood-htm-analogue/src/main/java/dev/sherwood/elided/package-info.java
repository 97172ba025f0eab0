/** A software analogue of hardware lock elision. Start with {@link dev.sherwood.elided.ElidedLongSet}. */
@NullMarked
package dev.sherwood.elided;

import org.jspecify.annotations.NullMarked;
