package dev.sherwood.robinhood

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.util.AbstractMap.SimpleEntry

/** Counts the elements that are walked and the searches that are made. */
private open class Watched(private val elements: Collection<Any?>) : AbstractCollection<Any?>() {
    var walked = 0
    var searches = 0

    override val size get() = elements.size

    override fun iterator() = elements.asSequence().onEach { walked++ }.iterator()

    override fun contains(element: Any?) = (element in elements).also { searches++ }
}

private class WatchedSet(elements: Collection<Any?>) :
    Watched(elements.toSet()),
    Set<Any?>

private class SetView(val name: String, val element: (Long) -> Any = { it }, val of: (LongRange) -> MutableSet<*>)

private fun MutableMap<Long, Long>.holding(keys: LongRange) = apply { keys.forEach { put(it, it) } }

private val setViews = listOf(
    SetView("asSet") { RobinHoodLongSet().asSet().apply { addAll(it) } },
    SetView("the strings' asSet", {
        "$it"
    }) { keys -> RobinHoodStringSet().asSet().apply { keys.forEach { add("$it") } } },
    SetView("the strings' keySet", { "$it" }) { keys ->
        RobinHoodStringLongMap().apply { keys.forEach { put("$it", it) } }.asMap().keys
    },
    SetView("newKeySet") { RobinHoodMap.newKeySet<Long>().apply { addAll(it) } },
    SetView("keySet") { RobinHoodMap<Long, Long>().holding(it).keys },
    SetView("asMap's keySet") { RobinHoodLongMap<Long>().asMap().holding(it).keys },
    SetView("entrySet", { SimpleEntry(it, it) }) { RobinHoodMap<Long, Long>().holding(it).entries },
    SetView("asMap's entrySet", { SimpleEntry(it, it) }) { RobinHoodLongMap<Long>().asMap().holding(it).entries },
)

class ViewRemovalSpec :
    FunSpec({
        for (kind in setViews) {
            fun elements(keys: LongRange) = keys.map(kind.element)

            test("${kind.name}: removeAll searches a larger set once for each of its own elements") {
                val view = kind.of(1L..10)
                val larger = WatchedSet(elements(6L..1000))
                view.removeAll(larger) shouldBe true
                (larger.walked to larger.searches) shouldBe (0 to 10)
                view.toSet() shouldBe elements(1L..5).toSet()
                view.removeAll(larger) shouldBe false
            }

            test("${kind.name}: removeAll walks a smaller set, and passes over what cannot be an element") {
                val view = kind.of(1L..100)
                val smaller = WatchedSet(elements(71L..100) + listOf(null, "other"))
                view.removeAll(smaller) shouldBe true
                (smaller.walked to smaller.searches) shouldBe (32 to 0)
                view.toSet() shouldBe elements(1L..70).toSet()
            }

            test("${kind.name}: removeAll never searches a collection that is not a set") {
                val view = kind.of(1L..10)
                val list = Watched(elements(6L..1000))
                view.removeAll(list) shouldBe true
                (list.walked to list.searches) shouldBe (995 to 0)
                view.toSet() shouldBe elements(1L..5).toSet()
            }

            test("${kind.name}: removeAll of the view itself empties it") {
                val view = kind.of(1L..1000)
                view.removeAll(view) shouldBe true
                view.size shouldBe 0
            }
        }
    })
