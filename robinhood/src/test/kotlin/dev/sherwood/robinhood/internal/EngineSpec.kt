package dev.sherwood.robinhood.internal

import dev.sherwood.kcas.KCasWords
import dev.sherwood.robinhood.RobinHoodSets
import dev.sherwood.robinhood.internal.directory.Rebuild
import dev.sherwood.robinhood.internal.segment.Hash
import dev.sherwood.robinhood.internal.segment.Segment
import dev.sherwood.robinhood.internal.segment.Sizing
import dev.sherwood.robinhood.internal.segment.Slot
import dev.sherwood.robinhood.internal.table.Call
import dev.sherwood.robinhood.internal.table.KeyTable.KEYS
import dev.sherwood.robinhood.internal.table.PairTable
import dev.sherwood.robinhood.internal.table.PairTable.PAIRS
import dev.sherwood.robinhood.suite.onThreads
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.seeded
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.sizing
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
                val multiplier = Hash.multiplier(seed)
                Hash.key(Hash.of(bits, multiplier), Hash.inverse(multiplier)) shouldBe bits
                Hash.of(Hash.key(bits, Hash.inverse(multiplier)), multiplier) shouldBe bits
            }
        }

        test("patterned keys: no seed crowds a stride into a few homes") {
            for (seed in 1L..100) {
                val multiplier = Hash.multiplier(seed)
                for (shift in 24..48 step 4) {
                    val homes = IntArray(1 shl 15)
                    for (step in 0L until 16_000) {
                        val hash = Hash.of(step shl shift, multiplier)
                        homes[(hash.toInt() and 7 shl 12) + (hash ushr 52).toInt()]++
                    }
                    var run = 0
                    val distance = homes.sumOf { keys -> maxOf(0, run + keys - 1).also { run = it } }
                    // Random keys lie 0.48 slots from home at this load.
                    withClue("seed $seed, stride 2^$shift") { distance / 16_000.0 shouldBeLessThanOrEqualTo 0.75 }
                }
            }
        }

        test("sizes beyond 2^31 keys are planned as more segments, with room for every key and little more") {
            for (size in listOf(Int.MAX_VALUE.toLong(), 1L shl 31, (1L shl 32) + 1, 10_000_000_000, 200_000_000_000)) {
                for ((sizing, load) in listOf(
                    Sizing.of(KEYS, size) to 0.5,
                    Sizing.of(KEYS, size, 0.9) to 0.9,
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

        test("a rebuild copies the value under a K-CAS mark, which a doomed write may put in a frozen segment") {
            val table = PairTable(Sizing.of(PAIRS, 64), 1)
            val hash = table.hash(7)
            table.write(Call.PUT, hash, 0, 42)
            val segment = table.current(hash)
            val value = PAIRS.home(segment, PAIRS.word(hash)) + 1
            for (at in Segment.FIRST_SLOT..Segment.lastSlot(segment) step 2) segment[at] = Slot.freeze(segment[at])
            // While this plan runs, its descriptor stands for a write that has stopped with the value marked.
            KCasWords.commit(segment, value, 0, 0, 0) { entries, words, at, _, _, _ ->
                entries.add(at, 42, 43)
                words[at] = entries.javaClass.getDeclaredField("mark").apply { isAccessible = true }.getLong(entries)
                Rebuild(table, words, hash, table.count()).finish()
                false
            }
            table.current(hash).none(Slot::isMark) shouldBe true
            (table.current(hash) === segment) shouldBe false
            table.getOrDefault(hash, -1) shouldBe 42
        }

        test("a write that would only compare a frozen slot finishes the rebuild instead") {
            for (frozen in 0..1) {
                val set = RobinHoodSets().seeded(Sizing.of(KEYS, 1000))
                val anatomy = Anatomy(set)
                val (first, second) = List(2) { anatomy.keyAt(it * 1e-6, lowBits = 0) }
                val segment = anatomy.segmentOf(first.also(set::add))
                segment[Segment.FIRST_SLOT + frozen] = Slot.freeze(segment[Segment.FIRST_SLOT + frozen])
                // The add compares the slot before its own, and the remove the slot after.
                onThreads(1) { if (frozen == 0) set.add(second) else set.remove(first) } shouldBe listOf(true)
                anatomy.isFrozen(segment) shouldBe true
                set shouldHold if (frozen == 0) longArrayOf(first, second) else longArrayOf()
            }
        }

        test("a writer takes over the claim of a builder that has stopped") {
            val set = RobinHoodSets().seeded().with(randomKeys(20_000))
            val anatomy = Anatomy(set)
            val segment = anatomy.segmentOf(1)
            anatomy.claimAround(1)
            set.with(randomKeys(60_000)) shouldHold randomKeys(60_000)
            anatomy.isFrozen(segment) shouldBe true
            anatomy.claimsOn(segment) shouldBe 2
        }

        val damages = mapOf<String, (LongArray, Int) -> Unit>(
            "duplicate" to { segment, displaced -> segment[displaced] = segment[displaced - 1] },
            "cannot be reached" to { segment, displaced -> segment[displaced - 1] = Slot.EMPTY },
            "frozen" to { segment, displaced -> segment[displaced] = Slot.freeze(segment[displaced]) },
            "mark" to { segment, displaced -> segment[displaced] = Long.MIN_VALUE },
            "counts" to { segment, _ -> segment.fill(Slot.EMPTY, Segment.FIRST_SLOT, Segment.lastSlot(segment)) },
        )
        for ((complaint, damage) in damages) {
            test("the validator notices damage: $complaint") {
                val anatomy = Anatomy(RobinHoodSets().seeded().with(randomKeys(1000)))
                val segment = anatomy.segments.first()
                val displaced = (Segment.FIRST_SLOT..Segment.lastSlot(segment)).first {
                    !Slot.isEmpty(segment[it]) && KEYS.home(segment, segment[it]) < it
                }
                damage(segment, displaced)
                shouldThrow<IllegalStateException> { anatomy.validate() }.message shouldContain complaint
            }
        }

        test("the validator notices a stale hint") {
            val anatomy = Anatomy(RobinHoodSets().seeded().with(LongArray(50) { it + 1L }))
            val replaced = anatomy.segmentOf(1)
            anatomy.rebuildAround(1)
            anatomy.plantHint(1, replaced)
            shouldThrow<IllegalStateException> { anatomy.validate() }.message shouldContain "stale"
        }
    })
