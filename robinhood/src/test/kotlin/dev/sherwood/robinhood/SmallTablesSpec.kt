package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.bytesOf
import dev.sherwood.robinhood.suite.isThorough
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo

private const val BOX = 24
private const val VALUE = "shared"
private val names = Array(8000) { "name $it" }

/** What `ConcurrentHashMap` takes: itself, a table that it makes at the first entry, and a node for each entry. */
private fun jdkBytes(entries: Int, expected: Int?, boxesEach: Int): Long {
    var bins = if (expected == null) 16 else maxOf(1, (2 * (1 + expected / 0.75).toInt() - 1).takeHighestOneBit())
    while (entries >= bins - bins / 4) bins *= 2
    val table = if (entries == 0) 0 else (16 + 4 * bins + 7) / 8 * 8
    return 64L + table + entries * (32 + boxesEach * BOX)
}

/** A kind of collection, with the boxes that the JDK needs for an entry, and the bytes of its view if it needs one. */
private class Kind(val boxes: Int, val view: Int, val make: (expected: Long, entries: Int) -> Any) {
    /** The keys, and whatever all such collections share, are not counted. */
    fun bytes(entries: Int, expected: Int?): Long {
        val (one, twin) = List(2) { make(expected?.toLong() ?: 0, if (it == 0) entries else 0) }
        return bytesOf(one, other = arrayOf(twin, VALUE, true, names.copyOf(entries)))
    }
}

private val kinds = mapOf(
    "RobinHoodLongSet" to Kind(1, 24) { expected, entries ->
        RobinHoodLongSet(expected).apply { repeat(entries) { add(it.toLong()) } }
    },
    "RobinHoodLongLongMap" to Kind(2, 0) { expected, entries ->
        RobinHoodLongLongMap(expected).apply { repeat(entries) { put(it.toLong(), 1) } }
    },
    "RobinHoodLongMap" to Kind(1, 0) { expected, entries ->
        RobinHoodLongMap<String>(expected).apply { repeat(entries) { put(it.toLong(), VALUE) } }
    },
    "RobinHoodMap" to Kind(0, 0) { expected, entries ->
        RobinHoodMap<String, String>(expected).apply { repeat(entries) { put(names[it], VALUE) } }
    },
    "newKeySet" to Kind(0, 24) { expected, entries ->
        RobinHoodMap.newKeySet<String>(expected).apply { repeat(entries) { add(names[it]) } }
    },
    // A short string takes as much as two boxes.
    "RobinHoodStringSet" to Kind(2, 24) { expected, entries ->
        RobinHoodStringSet(expected).apply { repeat(entries) { add(names[it]) } }
    },
    "RobinHoodStringLongMap" to Kind(3, 0) { expected, entries ->
        RobinHoodStringLongMap(expected).apply { repeat(entries) { put(names[it], 1) } }
    },
)

/** Many small maps: memory follows the entries from zero up, with a size hint too. */
class SmallTablesSpec :
    FunSpec({
        val sizes = (0..40) + (41..1000 step if (isThorough) 1 else 37)
        for ((name, kind) in kinds) {
            test("$name takes at most 128 bytes, or one and a half times what the JDK does, up to 1,000 entries") {
                for (size in sizes) {
                    for ((entries, expected) in listOf(size to null, size to size, 0 to size)) {
                        val limit = maxOf(128, (jdkBytes(entries, expected, kind.boxes) + kind.view) * 3 / 2)
                        withClue("$entries entries, of $expected expected") {
                            kind.bytes(entries, expected) shouldBeLessThanOrEqualTo limit
                        }
                    }
                }
            }

            test("$name takes less than the JDK does, on average from 1,000 entries on") {
                val more = generateSequence(1000) { it + it / 11 }.takeWhile { it < names.size }.toList()
                for (hint in listOf({ _: Int -> null }, { size: Int -> size })) {
                    val ratios = more.map { kind.bytes(it, hint(it)).toDouble() / jdkBytes(it, hint(it), kind.boxes) }
                    ratios.average() shouldBeLessThan 1.0
                }
            }
        }
    })
