package dev.sherwood.robinhood.internal

import dev.sherwood.kcas.KCasWords
import dev.sherwood.robinhood.RobinHoodSets
import dev.sherwood.robinhood.internal.directory.Rebuild
import dev.sherwood.robinhood.internal.segment.Layout
import dev.sherwood.robinhood.internal.segment.Segment
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.segment.Slot
import dev.sherwood.robinhood.internal.segment.Tally
import dev.sherwood.robinhood.internal.table.KeyTable
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.seeded
import dev.sherwood.robinhood.suite.with
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeGreaterThanOrEqualTo
import io.kotest.matchers.comparables.shouldBeLessThanOrEqualTo
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.property.Arb
import io.kotest.property.PropTestConfig
import io.kotest.property.arbitrary.long
import io.kotest.property.checkAll

/** What all sets share, and the validator that the other tests rely on. */
class EngineSpec :
    FunSpec({
        test("hashing is a bijection under every seed") {
            checkAll(PropTestConfig(seed = 2018), Arb.long(), Arb.long()) { bits, seed ->
                Slot.key(Slot.hash(bits, seed), seed) shouldBe bits
                Slot.hash(Slot.key(bits, seed), seed) shouldBe bits
            }
        }

        test("sizes beyond 2^31 keys are planned as more segments, with room for every key and little more") {
            for (size in listOf(Int.MAX_VALUE.toLong(), 1L shl 31, (1L shl 32) + 1, 10_000_000_000, 200_000_000_000)) {
                for ((sizing, load) in listOf(
                    Sizing.of(Layout.KEYS, size) to 0.5,
                    Sizing.of(Layout.KEYS, size, 0.9) to 0.9,
                )) {
                    val plan = Anatomy.plan(sizing)
                    withClue("$size keys: $plan") {
                        plan.slotsEach shouldBeLessThanOrEqualTo (1 shl 15)
                        plan.segments * plan.keysEach shouldBeGreaterThanOrEqualTo size
                        plan.segments * plan.slotsEach * load shouldBeLessThanOrEqualTo 1.1 * size
                    }
                }
            }
        }

        test("a rebuild copies the key under a K-CAS mark, which an add may put in a frozen slot that it compares") {
            val table = KeyTable(Sizing.of(Layout.KEYS, 64), 1)
            table.addHash(table.hash(7))
            val hash = table.hash(7)
            val segment = table.current(hash)
            for (index in Segment.FIRST_SLOT..Segment.lastSlot(segment)) segment[index] += Slot.FROZEN
            // While this plan runs, its descriptor stands for an add that has stopped with the slot marked.
            KCasWords.commit(segment, Segment.homeOfHash(segment, hash), 0, 0, 0) { entries, words, home, _, _, _ ->
                entries.add(home, words[home], words[home])
                words[home] = entries.javaClass.getDeclaredField("mark").apply { isAccessible = true }.getLong(entries)
                Rebuild(table, table.sizing, words, hash).finish()
                false
            }
            table.current(hash).none { it < KCasWords.MIN_VALUE } shouldBe true
            table.isReplaced(segment, hash) shouldBe true
            table.containsHash(hash) shouldBe true
        }

        val damages = mapOf<String, (LongArray, Int) -> Unit>(
            "duplicate" to { segment, displaced -> segment[displaced] = segment[displaced - 1] },
            "cannot be reached" to { segment, displaced -> segment[displaced - 1] = Slot.EMPTY },
            "frozen" to { segment, displaced -> segment[displaced] += Slot.FROZEN },
            "mark" to { segment, displaced -> segment[displaced] = Long.MIN_VALUE },
            "counts" to { segment, _ -> Tally.arrive(segment, Segment.line(segment, 0)) },
        )
        for ((complaint, damage) in damages) {
            test("the validator notices damage: $complaint") {
                val anatomy = Anatomy(RobinHoodSets().seeded().with(randomKeys(1000)))
                val segment = anatomy.segments.first()
                val displaced = (Segment.FIRST_SLOT..Segment.lastSlot(segment)).first {
                    !Slot.isEmpty(segment[it]) && Segment.home(segment, segment[it]) < it
                }
                damage(segment, displaced)
                shouldThrow<IllegalStateException> { anatomy.validate() }.message shouldContain complaint
            }
        }

        test("the validator notices a stale hint") {
            val anatomy = Anatomy(RobinHoodSets().seeded().with(longArrayOf(1)))
            val replaced = anatomy.segmentOf(1)
            anatomy.rebuildAround(1)
            anatomy.plantHint(1, replaced)
            shouldThrow<IllegalStateException> { anatomy.validate() }.message shouldContain "stale"
        }
    })
