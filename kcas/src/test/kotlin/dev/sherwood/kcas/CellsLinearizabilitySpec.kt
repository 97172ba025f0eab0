package dev.sherwood.kcas

import io.kotest.core.spec.style.FunSpec
import org.jetbrains.lincheck.datastructures.DSLThreadScenario
import kotlin.random.Random

private const val CELL = 0
private const val ELEMENT = 1
private const val REFERENCE = 2
private const val REFERENCE_ELEMENT = 3
private const val KINDS = 4

/** One word of each public kind, and a second in each array. Small integers are interned, so they serve as both. */
class Cells {
    init {
        freshPool()
    }

    private val cell = KCasLong()
    private val longs = KCasLongArray(2)
    private val reference = KCasReference(0)
    private val references = KCasReferenceArray<Int>(2).apply { repeat(2) { set(it, 0) } }

    fun get(kind: Int): Int = when (kind) {
        CELL -> cell.get().toInt()
        ELEMENT -> longs[0].toInt()
        REFERENCE -> reference.get()
        else -> references[0]!!
    }

    fun getAndSet(kind: Int, value: Int): Int = when (kind) {
        CELL -> cell.getAndSet(value.toLong()).toInt()
        ELEMENT -> longs.getAndSet(0, value.toLong()).toInt()
        REFERENCE -> reference.getAndSet(value)
        else -> references.getAndSet(0, value)!!
    }

    fun increment() = longs.getAndAdd(0, 1).toInt()

    /** If both words are 0, sets the first to 1 and the second to [second]. */
    fun claim(kind: Int, other: Int, second: Int) = KCas.builder().fromZero(kind, 1).fromZero(other, second).commit()

    fun setLongPair() = longs.compareAndSet(1, 0, 1, 0, 0, 1)

    fun setReferencePair() = references.compareAndSet(intArrayOf(1, 0), arrayOf(0, 0), arrayOf(1, 1))

    fun longPair() = longs.snapshot(0, 1).let { (10 * it[0] + it[1]).toInt() }

    fun referencePair() = references.snapshot(0, 1).let { 10 * it[0]!! + it[1]!! }

    fun sum(): Int = KCas.compute { it[cell].toInt() + it[reference] }

    fun moveOne() = KCas.update {
        it[cell] = it[cell] - 1
        it[reference] = it[reference] + 1
    }

    private fun KCasBuilder.fromZero(kind: Int, value: Int) = when (kind) {
        CELL -> update(cell, 0, value.toLong())
        ELEMENT -> update(longs, 0, 0, value.toLong())
        REFERENCE -> update(reference, 0, value)
        else -> update(references, 0, 0, value)
    }
}

class SequentialCells {
    private val values = IntArray(2 * KINDS)

    fun get(kind: Int) = values[kind]

    fun getAndSet(kind: Int, value: Int) = values[kind].also { values[kind] = value }

    fun increment() = values[ELEMENT]++

    fun claim(kind: Int, other: Int, second: Int) = (values[kind] == 0 && values[other] == 0).also {
        if (it) {
            values[kind] = 1
            values[other] = second
        }
    }

    fun setLongPair() = claim(ELEMENT, KINDS + ELEMENT, 1)

    fun setReferencePair() = claim(REFERENCE_ELEMENT, KINDS + REFERENCE_ELEMENT, 1)

    fun longPair() = 10 * values[ELEMENT] + values[KINDS + ELEMENT]

    fun referencePair() = 10 * values[REFERENCE_ELEMENT] + values[KINDS + REFERENCE_ELEMENT]

    fun sum() = values[CELL] + values[REFERENCE]

    fun moveOne() {
        values[CELL]--
        values[REFERENCE]++
    }
}

private fun race(first: DSLThreadScenario.() -> Unit, second: DSLThreadScenario.() -> Unit) =
    modelCheck(Cells::class, SequentialCells::class, invocations = 200) {
        parallel {
            thread(first)
            thread(second)
        }
        post { repeat(KINDS) { actor(Cells::get, it) } }
    }

private fun DSLThreadScenario.randomStep(random: Random) {
    val (kind, other) = (0 until KINDS).shuffled(random)
    when (random.nextInt(6)) {
        0 -> actor(Cells::getAndSet, kind, random.nextInt(2))
        1 -> actor(Cells::moveOne)
        2 -> actor(Cells::sum)
        3 -> actor(Cells::referencePair)
        else -> actor(Cells::claim, kind, other, random.nextInt(2))
    }
}

class CellsLinearizabilitySpec :
    FunSpec({
        val explore = Races(this)
        for (kind in 0 until KINDS) {
            val other = (kind + 1) % KINDS
            explore("write skew between words of kinds $kind and $other") {
                race({ actor(Cells::claim, kind, other, 0) }, { actor(Cells::claim, other, kind, 0) })
            }

            explore("a write of one word of kind $kind respects an unfinished operation") {
                race({ actor(Cells::claim, kind, other, 1) }) {
                    actor(Cells::getAndSet, kind, 2)
                    actor(Cells::get, other)
                }
            }
        }

        explore("a snapshot of longs sees both words of an operation or neither") {
            race({ actor(Cells::longPair) }) {
                actor(Cells::setLongPair)
                actor(Cells::increment)
            }
        }

        explore("a snapshot of references sees both words of an operation or neither") {
            race({ actor(Cells::referencePair) }, { actor(Cells::setReferencePair) })
        }

        explore("a transaction that only reads sees one moment") {
            race({ actor(Cells::sum) }, { actor(Cells::moveOne) })
        }

        explore("transactions lose no update") {
            race({ actor(Cells::moveOne) }, { actor(Cells::moveOne) })
        }

        explore("random mixed operations") {
            val random = Random(8)
            repeat(scaled(2)) { race({ repeat(2) { randomStep(random) } }, { repeat(2) { randomStep(random) } }) }
        }
    })
