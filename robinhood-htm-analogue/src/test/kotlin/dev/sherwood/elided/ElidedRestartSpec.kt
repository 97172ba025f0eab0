package dev.sherwood.elided

import dev.sherwood.robinhood.internal.Anatomy
import dev.sherwood.robinhood.suite.Restart
import dev.sherwood.robinhood.suite.Restart.Way
import dev.sherwood.robinhood.suite.bytesWrittenBy
import dev.sherwood.robinhood.suite.randomKeys
import dev.sherwood.robinhood.suite.sample
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.with
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe

class ElidedRestartSpec :
    FunSpec({
        test("a set is read whole at any sizing, and then grows and shrinks") {
            val (keys, more) = randomKeys(40_000) to randomKeys(40_000, seed = 2)
            val bytes = bytesWrittenBy(ElidedLongSet().with(keys)::writeTo)
            for (expected in listOf(0L, 4000, 40_000)) {
                val set = ElidedLongSet.readFrom(bytes.inputStream(), expected, 0.8)
                set shouldHold keys
                more.forEach(set::add)
                set.removeAll(keys)
                set shouldHold more
            }
            Anatomy(ElidedLongSet.readFrom(bytes.inputStream(), 90_000, 0.8, budget(0))).homeSlots shouldBe
                Anatomy(ElidedLongSet(90_000, 0.8)).withRoots().homeSlots
        }

        for ((way, heap) in listOf(Way.READ to 46, Way.DESERIALIZED to 46, Way.PRESIZED to 44).sample(oneIn = 3)) {
            test("a set, $way, comes back in the heap that it ran in") {
                Restart.run(ElidedLongSet::class.java, way, 3_000_000, heap)
            }
        }
    })
