/**
 * The maps of objects: a table in which nothing moves, and the values that it computes or makes once. It is not API,
 * and may change in any release.
 */
@NullMarked
package dev.sherwood.robinhood.internal.objects;

import org.jspecify.annotations.NullMarked;
