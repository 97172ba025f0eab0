package dev.sherwood.benchmarks.contenders

import dev.sherwood.robinhood.RobinHoodLongLongMap
import dev.sherwood.robinhood.RobinHoodLongMap
import dev.sherwood.robinhood.RobinHoodMap
import org.apache.bookkeeper.util.collections.ConcurrentLongLongHashMap
import org.jctools.maps.NonBlockingHashMap
import org.jctools.maps.NonBlockingHashMapLong
import java.util.concurrent.ConcurrentHashMap
import org.eclipse.collections.impl.map.mutable.ConcurrentHashMap as EclipseMap

/** What a map holds. */
public enum class Shape { LONG_TO_LONG, LONG_TO_OBJECT, STRINGS, COPIED_STRINGS }

/** The libraries whose maps are raced. Each has one for most shapes. */
public enum class MapContender(override val label: String, override val role: Role) : Entrant {
    ROBINHOOD("Sherwood", Role.OURS),
    JDK("ConcurrentHashMap", Role.JDK),
    JCTOOLS("JCTools", Role.PEER),
    BOOKKEEPER("BookKeeper", Role.PEER),
    ECLIPSE("Eclipse Collections", Role.PEER),
    ;

    /**
     * A map that a workload drives as a set: an add puts, and a lookup gets the value. It has the settings that the
     * same library's set has for speed, or its defaults if [held] is zero.
     */
    internal fun create(shape: Shape, names: Names, held: Int, space: Int): KeySet {
        require(this != BOOKKEEPER || shape == Shape.LONG_TO_LONG) { "BookKeeper enters only with longs for values" }
        val slots = if (held == 0) 8 else 2 * jcToolsRoom(held, space)
        return when (shape) {
            Shape.LONG_TO_LONG, Shape.LONG_TO_OBJECT -> withLongKeys(Values(shape == Shape.LONG_TO_LONG), held, slots)

            else -> when (this) {
                ROBINHOOD -> StringKeys(RobinHoodMap(held.toLong()), names)
                JDK -> StringKeys(ConcurrentHashMap(held), names)
                ECLIPSE -> StringKeys(EclipseMap(held), names)
                else -> StringKeys(NonBlockingHashMap(slots), names)
            }
        }
    }

    private fun withLongKeys(values: Values, held: Int, slots: Int) = when (this) {
        ROBINHOOD ->
            if (values.areLongs) {
                OurLongs(
                    RobinHoodLongLongMap(held.toLong()),
                )
            } else {
                OurObjects(RobinHoodLongMap(held.toLong()))
            }

        JDK -> BoxedKeys(ConcurrentHashMap(held), values)

        ECLIPSE -> BoxedKeys(EclipseMap(held), values)

        JCTOOLS -> JcToolsKeys(NonBlockingHashMapLong(slots, held == 0), values)

        BOOKKEEPER -> BookKeeperLongs(
            ConcurrentLongLongHashMap.newBuilder()
                .apply { if (held > 0) concurrencyLevel(BOOKKEEPER_SECTIONS) }
                .apply { if (held > 0) expectedItems(maxOf(held, 4 * BOOKKEEPER_SECTIONS)) }
                .build(),
        )
    }
}
