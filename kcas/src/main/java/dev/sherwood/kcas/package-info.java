/** A lock-free multi-word compare-and-swap (K-CAS). */
@NullMarked
package dev.sherwood.kcas;

import org.jspecify.annotations.NullMarked;
