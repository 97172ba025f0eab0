package dev.sherwood.robinhood

import dev.sherwood.robinhood.model.verifyFreezes
import io.kotest.core.spec.style.FunSpec

/** Every build races a write against a freeze in every kind of table. */
class FreezeModelCheckSpec :
    FunSpec({
        val sets = listOf(RobinHoodSets(), UuidSets(), ExpiringLongSets(), ExpiringUuidSets(), StringSets())
        for (kind in sets + listOf(LongLongMaps(), LongMaps(), ObjectMaps(), StringLongMaps(), ExpiringStringSets())) {
            test("${kind.javaClass.simpleName}: a write that meets a freeze is not lost") { verifyFreezes(kind) }
        }
    })
