package dev.sherwood.kcas

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.lang.ref.WeakReference

/** Uses two new arrays, and keeps neither. */
private fun forgetAfter(use: (home: LongArray, other: LongArray) -> Unit): List<WeakReference<LongArray>> =
    List(2) { wordsOf(0) }.also { use(it[0], it[1]) }.map { WeakReference(it) }

class ResourceSpec :
    FunSpec({
        test("the allocation meter sees one small object a call") {
            val kept = arrayOfNulls<Any>(1)
            (bytesPerCall { kept[0] = Any() } >= 8) shouldBe true
        }

        for (route in Route.entries) {
            test("$route: nothing is allocated once warm, in success or failure, over one array or two") {
                val home = LongArray(1 + 20)
                val other = wordsOf(0)
                val plan = KCasWords.Plan { entries, words, arrays, error, _, _ ->
                    val value = KCasWords.get(words, 1)
                    for (i in 20 downTo 2) entries.add(i, value, value + 1)
                    entries.add(1, value + error, value + 1)
                    if (arrays == 2) entries.add(other, 1, 0, 0)
                    route.steer(entries)
                    true
                }
                for (arrays in 1..2) {
                    bytesPerCall { check(KCasWords.commit(home, arrays, 0, 0, 0, plan)) } shouldBe 0
                    bytesPerCall { check(!KCasWords.commit(home, arrays, 2, 0, 0, plan)) } shouldBe 0
                }
            }

            test("$route: a released descriptor keeps no array alive, however its operation ended") {
                val endings = listOf<KCasWords.Entries.(LongArray) -> Unit>(
                    { add(it, 1, 0, 1) },
                    { add(it, 1, 5, 6) },
                    { repeat(2) { _ -> add(it, 1, 0, 1) } },
                    { add(it, 1, 0, 1).also { error("plan") } },
                )
                val outcomes = endings.map { ending ->
                    var outcome: Boolean? = null
                    val arrays = forgetAfter { home, other ->
                        outcome = runCatching { home.commit(route) { add(1, 0, 1).also { ending(other) } } }.getOrNull()
                    }
                    survivors(arrays) shouldBe 0
                    outcome
                }
                outcomes shouldBe listOf(true, false, null, null)
            }
        }

        test("a reader that finishes another's operation allocates nothing") {
            withPool(2) {
                val words = wordsOf(0, 0)
                val op = StoppedOwner(words) { for (i in 1..2) add(i, 0, 1) }.askingForHelp(acquired = 0).op
                bytesPerCall {
                    words.fill(0)
                    op.renew(Descriptor.HELPED)
                    Rdcss.install(op, op.mark(), words, 1, 0, null)
                    check(KCasWords.get(words, 1) == 1L && KCasWords.compareAndSet(words, 2, 1, 2))
                } shouldBe 0
            }
        }
    })
