/**
 * Lock-free hash sets and maps that grow and shrink by themselves.
 *
 * <ul>
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongSet}: a set of {@code long}s
 *   <li>{@link dev.sherwood.robinhood.RobinHoodUuidSet}: a set of UUIDs
 *   <li>{@link dev.sherwood.robinhood.RobinHoodStringSet}: a set of strings, or of any bytes
 *   <li>{@link dev.sherwood.robinhood.ExpiringLongSet}, {@link dev.sherwood.robinhood.ExpiringUuidSet} and
 *       {@link dev.sherwood.robinhood.ExpiringStringSet}: sets whose keys expire after a fixed time
 *   <li>{@link dev.sherwood.robinhood.RobinHoodStringLongMap}: string to {@code long}
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongLongMap}: {@code long} to {@code long}, with atomic changes of
 *       several keys
 *   <li>{@link dev.sherwood.robinhood.RobinHoodLongMap}: {@code long} to object
 *   <li>{@link dev.sherwood.robinhood.RobinHoodMap}: a {@code ConcurrentMap}, and a set of objects
 * </ul>
 *
 * <p>A collection stores each key in a <em>slot</em>. Its slots are divided into <em>segments</em>, which grow and
 * shrink separately. The <em>load</em> is the fraction of slots in use. A <em>scan</em> is any pass over all keys, such
 * as an iterator, a stream or {@code forEach}.
 *
 * <p>Each class says which of its methods are atomic, and which can block. These rules apply to all the classes:
 *
 * <ul>
 *   <li>A null array, function or stream is refused with a {@link java.lang.NullPointerException}.
 *   <li>Any thread may call. The library keeps no state per thread, except one {@code ThreadLocal} of
 *       {@code getOrCreate}, which is an empty list between calls. If more than 32,768 writes are in progress at the
 *       same time, a write may throw {@link java.lang.IllegalStateException}. That key is then unchanged.
 *   <li>A call that writes many keys and then fails keeps the writes that it has already made. A write of one key that
 *       ends in an {@link java.lang.OutOfMemoryError} has not happened. One that ends in a
 *       {@link java.lang.StackOverflowError} happens completely or not at all; it can also leave {@code size()} too
 *       high. {@code docs/errors.md} in Sherwood's repository lists its other effects.
 * </ul>
 *
 * <p><b>Serializers.</b> {@code docs/storing.md} lists those that are tested, and their settings. These details apply:
 *
 * <ul>
 *   <li>In Java serialization and Hessian, a map that holds itself is refused. In a longer cycle, reading throws
 *       {@link java.lang.ClassCastException}, or leaves an internal proxy object in a field of type {@code Object}. An
 *       entry may refer to an object that comes before the map in the stream, such as the object that owns the map.
 *   <li>A damaged object stream is refused with an {@link java.io.IOException}, though the JDK may choose its kind.
 *       The keys and values of a map of objects have no checksum, and neither do the JDK's own bytes.
 *   <li>Jackson reads a field that is declared as {@code ConcurrentLongSet} as a {@code RobinHoodLongSet}, unless a
 *       type id names another class. Gson cannot read such a field.
 *   <li>Hessian brings back every view, as a view of a copy of its collection. To Kryo, Gson and Jackson,
 *       {@code RobinHoodMap} and the views are a {@code Map} or a {@code Collection}, as the JDK's are. So those cannot
 *       store a view that has a key which is not UTF-8.
 *   <li>Kryo brings back {@code RobinHoodMap} and {@code asMap()} as a concurrent map of its own, and {@code asSet()},
 *       {@code newKeySet()} and {@code keySet()} as a concurrent set of its own. It throws when it reads or copies
 *       {@code values()}, and on {@code entrySet()}.
 *   <li>Gson and Jackson write {@code RobinHoodMap} and {@code asMap()} as a JSON object, and the views that are sets
 *       of keys, and {@code values()}, as a JSON array. On {@code entrySet()} Gson throws, and Jackson writes an array
 *       of objects. In a field declared as {@code Set<Map.Entry<K, V>>}, Gson writes the entries of any map, the JDK's
 *       too, as empty objects.
 * </ul>
 */
@NullMarked
package dev.sherwood.robinhood;

import org.jspecify.annotations.NullMarked;
