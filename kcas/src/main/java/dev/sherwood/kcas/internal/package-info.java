/** What K-CAS shares with the tables. It is not API, and may change in any release. */
@NullMarked
package dev.sherwood.kcas.internal;

import org.jspecify.annotations.NullMarked;
