/** Lock-free Robin Hood hash tables. Start with {@link dev.sherwood.robinhood.RobinHoodLongSet}. */
@NullMarked
package dev.sherwood.robinhood;

import org.jspecify.annotations.NullMarked;
