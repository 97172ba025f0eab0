package dev.sherwood.robinhood

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe

class ValuesViewSpec :
    FunSpec({
        val kinds = mapOf<String, () -> () -> MutableMap<Long, String>>(
            "RobinHoodMap" to { RobinHoodMap<Long, String>().let { map -> { map } } },
            "asMap" to { RobinHoodLongMap<String>()::asMap },
        )
        for ((name, create) in kinds) {
            test("$name: views of one map's values are equal and hash alike, whatever is written between them") {
                val map = create()
                val before = map().values
                val hash = before.hashCode()
                map()[1] = "one"
                (map().values == before) shouldBe true
                map().values.hashCode() shouldBe hash
            }

            test("$name: the values equal no other collection of the same elements") {
                val (map, other) = List(2) { create()().apply { put(1, "one") } }
                listOf(other.values, listOf("one"), setOf("one"), null).count { map.values == it } shouldBe 0
            }
        }
    })
