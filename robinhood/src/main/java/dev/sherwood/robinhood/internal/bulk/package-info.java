/** Operations on arrays of keys. It is not API, and may change in any release. */
@NullMarked
package dev.sherwood.robinhood.internal.bulk;

import org.jspecify.annotations.NullMarked;
