package dev.sherwood.kcas

import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.io.IOException

/** Builders and transactions, used well and badly. */
class CompositionSpec :
    FunSpec({
        test("a builder joins all four kinds of word, and any one that differs stops it") {
            for (wrong in 0..4) {
                val (cell, longs) = KCasLong(1) to KCasLongArray(2)
                val (reference, references) = KCasReference("a") to KCasReferenceArray<String>(2)
                KCas.builder()
                    .update(cell, if (wrong == 1) 0 else 1, 2)
                    .update(longs, 1, 0, 3)
                    .compare(longs, 0, if (wrong == 2) 1 else 0)
                    .update(reference, if (wrong == 3) "z" else "a", "b")
                    .update(references, 0, null, "c")
                    .compare(references, 1, if (wrong == 4) "z" else null)
                    .commit() shouldBe (wrong == 0)
                "$cell $longs $reference $references" shouldBe
                    if (wrong == 0) "2 [0, 3] b [c, null]" else "1 [0, 0] a [null, null]"
            }
            KCas.builder().commit() shouldBe true
        }

        test("builders that are abandoned or nested hold nothing shared") {
            val cell = KCasLong()
            val outer = KCas.builder().update(cell, 1, 2)
            repeat(100_000) { KCas.builder().update(cell, 0, 9) }
            descriptorsInUse() shouldBe 0
            KCas.builder().update(cell, 0, 1).commit() shouldBe true
            outer.commit() shouldBe true
            cell.get() shouldBe 2
        }

        test("a builder may be finished on another thread, and commits once") {
            val (cell, reference) = KCasLong() to KCasReference("a")
            val builder = KCas.builder().update(cell, 0, 1)
            shouldThrow<IllegalArgumentException> { builder.update(cell, 0, Long.MIN_VALUE) }
            onAnotherThread { builder.compare(reference, "a").commit() } shouldBe true
            cell.set(0)
            shouldThrow<IllegalStateException> { builder.commit() }
            shouldThrow<IllegalStateException> { builder.compare(cell, 0) }
            cell.get() shouldBe 0
        }

        test("threads that race on one builder spoil nobody else's operations") {
            val (mine, theirs) = KCasLongArray(4) to KCasLongArray(2)
            val builders = List(scaled(20_000)) { KCas.builder() }
            inParallel(4) { thread ->
                for (builder in builders) {
                    runCatching { builder.update(mine, thread, 0, 0).commit() }
                        .onFailure { check(it is IllegalStateException) }
                    KCas.update { tx -> for (i in 0..1) tx.set(theirs, i, tx.get(theirs, i) + 1) }
                }
            }
            theirs.snapshot(0, 1).toList() shouldBe List(2) { 4L * builders.size }
            descriptorsInUse() shouldBe 0
        }

        test("a transaction reads its own writes, which nobody else sees before it ends") {
            val (cell, longs) = KCasLong(1) to KCasLongArray(1)
            val (reference, references) = KCasReference("a") to KCasReferenceArray<String>(1)
            val result = KCas.compute { tx ->
                tx[longs, 0] = tx[cell] + 1
                tx[cell] = tx[longs, 0] + 1
                tx[references, 0] = tx[reference] + "b"
                tx[reference] = tx[references, 0] + "c"
                "$cell $longs $reference $references"
            }
            result shouldBe "1 [0] a [null]"
            "$cell $longs $reference $references" shouldBe "3 [2] abc [ab]"
        }

        test("a function starts again if a word changes before the commit") {
            val cell = KCasLong()
            var runs = 0
            KCas.update { tx ->
                tx[cell] += 1
                if (runs++ == 0) cell.set(10)
            }
            cell.get() to runs shouldBe (11L to 2)
        }

        val handlers = mapOf<String, (() -> Long) -> Long>(
            "lets the conflict pass" to { read -> read() },
            "swallows the conflict" to { read -> runCatching(read).getOrDefault(-1) },
            "wraps the conflict" to { read -> runCatching(read).getOrElse { throw IOException(it) } },
        )
        for ((name, handler) in handlers) {
            test("a function that $name never gets a torn view into its result or its writes") {
                val (a, b, sum) = List(3) { KCasLong() }
                var runs = 0
                val seen = KCas.compute { tx ->
                    val first = tx[a]
                    if (runs++ == 0) KCas.compareAndSet(a, 0, 5, b, 0, 5)
                    (first to handler { tx[b] }).also { runCatching { tx[sum] = it.first + it.second } }
                }
                Triple(seen, sum.get(), runs) shouldBe Triple(5L to 5L, 10L, 2)
            }
        }

        test("a function that throws writes nothing, and its exception reaches the caller") {
            val cell = KCasLong()
            val failure = IOException("from the function")
            shouldThrow<IOException> {
                KCas.update { tx -> tx.set(cell, 1).also { throw failure } }
            } shouldBeSameInstanceAs
                failure
            cell.get() shouldBe 0
            descriptorsInUse() shouldBe 0
        }

        test("a transaction is useless after its function, and on another thread") {
            val cell = KCasLong()
            val leaked = KCas.compute { tx ->
                shouldThrow<IllegalStateException> { onAnotherThread { tx[cell] = 1 } }
                tx
            }
            shouldThrow<IllegalStateException> { leaked[cell] = 2 }
            cell.get() shouldBe 0
        }

        test("a nested function commits on its own") {
            val (outer, inner) = List(2) { KCasLong() }
            shouldThrow<IllegalStateException> {
                KCas.update { tx ->
                    tx[outer] = 1
                    KCas.update { it[inner] = 2 }
                    error("abandon the outer one")
                }
            }
            "$outer $inner" shouldBe "0 2"
        }
    })
