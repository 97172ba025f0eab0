package dev.sherwood.kcas

import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.lang.ref.WeakReference
import kotlin.random.Random

private const val TOO_LOW = KCas.MIN_VALUE - 1

private fun KCasLongArray.values() = List(length(), ::get)

/** Cells and arrays of both kinds, through their own methods and the short forms. */
class CellsSpec :
    FunSpec({
        test("addAndGet returns the sum, and refuses one out of range") {
            val array = KCasLongArray(longArrayOf(0, 5))
            listOf(array.addAndGet(1, 2), array.cell(1).addAndGet(-10), array[1]) shouldBe listOf(7L, -3L, -3L)
            shouldThrow<IllegalArgumentException> { KCasLong(Long.MAX_VALUE).addAndGet(1) }
        }

        test("every value from the least to the greatest is held unchanged") {
            for (value in listOf(KCas.MIN_VALUE, -1, 0, 1, Long.MAX_VALUE)) {
                val cell = KCasLong(value)
                val array = KCasLongArray(longArrayOf(7, 7))
                KCas.builder().update(cell, value, 5).update(array, 1, 7, value).commit() shouldBe true
                cell.getAndSet(value) shouldBe 5
                array.compareAndSet(0, 7, value) shouldBe true
                array.snapshot(0, 1).toList() + cell.get() shouldBe List(3) { value }
            }
        }

        test("an array behaves as a plain one under random operations") {
            val random = Random(3)
            val array = KCasLongArray(70)
            val model = LongArray(70)
            repeat(5_000) {
                val indexes = model.indices.shuffled(random).take(random.nextInt(if (it % 9 == 0) 70 else 5))
                val expected = indexes.map { i -> model[i] + if (random.nextInt(12) == 0) 1 else 0 }
                val updated = indexes.map { random.nextLong(-1, 2) }
                val matches = indexes.map(model::get) == expected
                val (i, e, u) = Triple(indexes, expected, updated)
                when (indexes.size) {
                    1 -> array.compareAndSet(i[0], e[0], u[0])
                    2 -> array.compareAndSet(i[0], e[0], u[0], i[1], e[1], u[1])
                    3 -> array.compareAndSet(i[0], e[0], u[0], i[1], e[1], u[1], i[2], e[2], u[2])
                    else -> array.compareAndSet(i.toIntArray(), e.toLongArray(), u.toLongArray())
                } shouldBe matches
                if (matches) indexes.zip(updated) { index, value -> model[index] = value }
                array.getAndAdd(it % 70, 3) shouldBe model[it % 70]
                model[it % 70] += 3
            }
            array.values() shouldBe model.toList()
            array.toString() shouldBe model.contentToString()
        }

        test("the caller's arrays are neither changed nor kept") {
            val initial = longArrayOf(10, 11, 12)
            val array = KCasLongArray(initial)
            val (indexes, expected, updated) = Triple(intArrayOf(2, 0), longArrayOf(12, 10), longArrayOf(2, 1))
            array.compareAndSet(indexes, expected, updated) shouldBe true
            indexes.toList() + expected.toList() + updated.toList() shouldBe listOf(2, 0, 12L, 10L, 2L, 1L)
            initial.fill(0)
            updated.fill(0)
            array.snapshot(2, 1, 0) shouldBe longArrayOf(2, 11, 1)
            array.snapshot() shouldBe longArrayOf()
        }

        test("4,096 words change in one operation, in any order") {
            val indexes = (0 until 4_096).shuffled(Random(1)).toIntArray()
            val array = KCasLongArray(indexes.size)
            val updated = LongArray(indexes.size) { indexes[it].toLong() }
            array.compareAndSet(indexes, LongArray(indexes.size), updated) shouldBe true
            array.values() shouldBe List(indexes.size, Int::toLong)
        }

        test("references compare by identity, and may be null") {
            val (text, twin) = List(2) { String(charArrayOf('a')) }
            val cell = KCasReference<String?>(text)
            val array = KCasReferenceArray<String>(3)
            cell.compareAndSet(twin, null) shouldBe false
            cell.compareAndSet(text, null) shouldBe true
            array.compareAndSet(1, null, text) shouldBe true
            array.compareAndSet(intArrayOf(1, 0), arrayOf(twin, null), arrayOf("b", "c")) shouldBe false
            array.compareAndSet(intArrayOf(1, 0), arrayOf(text, null), arrayOf("b", "c")) shouldBe true
            array.getAndSet(0, "d") shouldBe "c"
            array.snapshot(2, 1, 0) + cell.get() shouldBe listOf(null, "b", "d", null)
            array.toString() shouldBe "[d, b, null]"
        }

        test("the short forms on cells change all or nothing") {
            val (a, b, c) = List(3) { KCasLong(it.toLong()) }
            KCas.compareAndSet(a, 0, 5, b, 9, 5) shouldBe false
            KCas.compareAndSet(a, 0, 5, b, 1, 6) shouldBe true
            KCas.compareAndSet(a, 5, 0, b, 6, 0, c, 9, 0) shouldBe false
            KCas.compareAndSet(a, 5, 7, b, 6, 6, c, 2, 8) shouldBe true
            "$a $b $c" shouldBe "7 6 8"
            val (x, y, z) = List(3) { KCasReference("old") }
            KCas.compareAndSet(x, "old", "x", y, "wrong", "y") shouldBe false
            KCas.compareAndSet(x, "old", "x", y, "old", "y") shouldBe true
            KCas.compareAndSet(x, "x", "1", y, "y", "2", z, "wrong", "3") shouldBe false
            KCas.compareAndSet(x, "x", "1", y, "y", "y", z, "old", "3") shouldBe true
            "$x $y $z" shouldBe "1 y 3"
        }

        test("an element's cell is the same word as the element") {
            val (longs, references) = KCasLongArray(3) to KCasReferenceArray<String>(3)
            KCas.compareAndSet(longs.cell(2), 0, 5, KCasLong(), 0, 1) shouldBe true
            KCas.compareAndSet(references.cell(1), null, "a", references.cell(2), null, "b") shouldBe true
            KCas.update { it[longs.cell(1)] = it[longs, 2] + it[longs.cell(2)] }
            "$longs $references" shouldBe "[0, 10, 5] [null, a, b]"
            shouldThrow<IllegalArgumentException> {
                KCas.builder().compare(longs.cell(0), 0).compare(longs, 0, 0).commit()
            }
        }

        test("a descriptor gives back the room that a huge operation took, and works afterwards") {
            withPool(1) {
                val array = KCasLongArray(10_000)
                array.snapshot(*IntArray(array.length()) { it }).size shouldBe array.length()
                (privateField(EntryList::class.java, "numbers").get(descriptors().single()) as LongArray).size shouldBe
                    40
                array.compareAndSet(IntArray(20) { it }, LongArray(20), LongArray(20) { 1 }) shouldBe true
                array.values().sum() shouldBe 20
            }
        }

        test("operations on longs allocate nothing") {
            val (a, b, c) = List(3) { KCasLong() }
            val array = KCasLongArray(8)
            val (indexes, zeros) = IntArray(8) { it } to LongArray(8)
            bytesPerCall {
                check(KCas.compareAndSet(a, 0, 1, b, 0, 1) && KCas.compareAndSet(a, 1, 0, b, 1, 0, c, 0, 0))
                check(array.compareAndSet(0, 0, 1, 1, 0, 1) && array.compareAndSet(0, 1, 0, 1, 1, 0, 2, 0, 0))
                check(array.compareAndSet(indexes, zeros, zeros))
                array.set(3, array.getAndAdd(3, 1))
            } shouldBe 0
        }

        test("a replaced reference is not retained, nor is one that a failed operation named") {
            val cell = KCasReference<Any?>(null)
            val array = KCasReferenceArray<Any>(1)
            val builder = KCas.builder()
            fun use(): List<WeakReference<Any>> {
                val (first, second, never) = List(3) { Any() }
                KCas.update { it.set(cell, first) }
                array.set(0, second)
                KCas.builder().update(cell, never, never).update(array, 0, second, never).commit() shouldBe false
                builder.update(cell, first, null).update(array, 0, second, null).commit() shouldBe true
                return listOf(first, second, never).map(::WeakReference)
            }
            survivors(use()) shouldBe 0
            shouldThrow<IllegalStateException> { builder.commit() }
        }

        val badValues = mapOf<String, KCasLongArray.(KCasLong) -> Any>(
            "a constructor" to { KCasLong(TOO_LOW) },
            "an array's constructor" to { KCasLongArray(longArrayOf(0, TOO_LOW)) },
            "set" to { set(0, TOO_LOW) },
            "a cell's set" to { it.set(TOO_LOW) },
            "an expected value" to { compareAndSet(0, TOO_LOW, 1) },
            "a short form" to { compareAndSet(0, 0, 1, 1, 0, TOO_LOW) },
            "a short form on cells" to { KCas.compareAndSet(it, 0, 1, KCasLong(), 0, TOO_LOW) },
            "the array form" to { compareAndSet(intArrayOf(0, 1), LongArray(2), longArrayOf(1, TOO_LOW)) },
            "a builder" to { KCas.builder().update(it, 0, 1).compare(this, 0, TOO_LOW) },
            "a transaction" to { cell -> KCas.update { tx -> tx.set(cell, 1).also { tx.set(this, 0, TOO_LOW) } } },
            "a sum" to { getAndAdd(0, TOO_LOW) },
        )
        for ((name, misuse) in badValues) {
            test("a value out of range in $name is refused by value, and changes nothing") {
                val (array, cell) = KCasLongArray(2) to KCasLong()
                shouldThrow<IllegalArgumentException> { array.misuse(cell) }.message shouldContain "$TOO_LOW"
                array.values() + cell.get() shouldBe listOf(0L, 0L, 0L)
                descriptorsInUse() shouldBe 0
            }
        }

        test("a sum that would wrap into the legal range is refused too") {
            for ((value, delta) in listOf(Long.MAX_VALUE to Long.MAX_VALUE, -1L to Long.MIN_VALUE)) {
                val cell = KCasLong(value)
                shouldThrow<IllegalArgumentException> { cell.getAndAdd(delta) }
                cell.get() shouldBe value
            }
        }

        test("a bad index is refused by value, and changes nothing") {
            val (longs, references) = KCasLongArray(2) to KCasReferenceArray<String>(2)
            for (bad in listOf(-1, 2, Int.MAX_VALUE, Int.MIN_VALUE)) {
                listOf(
                    { longs.get(bad) },
                    { longs.set(bad, 1) },
                    { longs.compareAndSet(0, 0, 1, bad, 0, 1) },
                    { longs.compareAndSet(intArrayOf(0, bad), LongArray(2), longArrayOf(1, 1)) },
                    { longs.snapshot(0, bad) },
                    { references.set(bad, "a") },
                    { references.compareAndSet(intArrayOf(0, bad), arrayOfNulls(2), arrayOf("a", "a")) },
                    { KCas.builder().update(references, bad, null, "a") },
                    { KCas.compute { it.get(longs, bad) } },
                ).forEach { shouldThrow<IndexOutOfBoundsException>(it).message shouldContain "$bad" }
            }
            "$longs $references" shouldBe "[0, 0] [null, null]"
        }

        test("a word named twice is refused whether or not the operation would have succeeded") {
            val (array, cell, reference) = Triple(KCasLongArray(2), KCasLong(), KCasReference("a"))
            listOf(
                { array.compareAndSet(1, 0, 1, 1, 0, 1) },
                { array.compareAndSet(0, 9, 1, 1, 0, 1, 1, 1, 2) },
                { array.snapshot(1, 0, 1) },
                { KCas.compareAndSet(cell, 0, 1, cell, 0, 0) },
                { KCas.compareAndSet(reference, "a", "b", reference, "b", "c") },
                { KCas.builder().update(array, 0, 0, 1).update(cell, 0, 1).compare(array, 0, 0).commit() },
            ).forEach { shouldThrow<IllegalArgumentException>(it).message shouldContain "twice" }
            "$array $cell $reference" shouldBe "[0, 0] 0 a"
        }

        test("unequal arrays, too many words and impossible lengths are refused") {
            val array = KCasLongArray(KCas.MAX_WORDS + 1)
            shouldThrow<IllegalArgumentException> { array.compareAndSet(intArrayOf(0), LongArray(1), LongArray(2)) }
                .message shouldContain "unequal length"
            val values = LongArray(array.length())
            shouldThrow<IllegalArgumentException> { array.compareAndSet(IntArray(values.size) { it }, values, values) }
                .message shouldContain "${KCas.MAX_WORDS}"
            shouldThrow<NegativeArraySizeException> { KCasLongArray(-1) }.message shouldContain "-1"
            shouldThrow<IllegalArgumentException> { KCasReferenceArray<Any>(Int.MAX_VALUE) }
        }
    })
