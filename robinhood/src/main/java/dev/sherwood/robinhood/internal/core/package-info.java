/**
 * What every table shares: its count, its tree of leaves, the claims on them, and the order of a scan. It is not API,
 * and may change in any release.
 */
@NullMarked
package dev.sherwood.robinhood.internal.core;

import org.jspecify.annotations.NullMarked;
