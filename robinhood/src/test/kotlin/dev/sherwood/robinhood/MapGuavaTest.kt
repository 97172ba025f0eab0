package dev.sherwood.robinhood

import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder
import com.google.common.collect.testing.SampleElements
import com.google.common.collect.testing.SetTestSuiteBuilder
import com.google.common.collect.testing.TestMapGenerator
import com.google.common.collect.testing.TestStringSetGenerator
import com.google.common.collect.testing.features.CollectionFeature
import com.google.common.collect.testing.features.CollectionSize
import com.google.common.collect.testing.features.MapFeature
import junit.framework.TestSuite
import org.junit.runner.RunWith
import org.junit.runners.AllTests
import java.util.AbstractMap.SimpleImmutableEntry

@Suppress("UNCHECKED_CAST")
private class Maps<K : Any, V : Any>(
    private val keys: List<K>,
    private val values: List<V>,
    private val newMap: () -> MutableMap<K, V>,
) : TestMapGenerator<K, V> {
    override fun samples() = keys.zip<K, V, Map.Entry<K, V>>(values, ::SimpleImmutableEntry)
        .let { SampleElements(it[0], it[1], it[2], it[3], it[4]) }

    override fun create(vararg entries: Any) =
        newMap().apply { for (entry in entries) (entry as Map.Entry<K, V>).let { put(it.key, it.value) } }

    override fun createArray(length: Int) = arrayOfNulls<Map.Entry<K, V>>(length) as Array<Map.Entry<K, V>>

    override fun createKeyArray(length: Int) =
        java.lang.reflect.Array.newInstance(keys[0].javaClass, length) as Array<K>

    override fun createValueArray(length: Int) =
        java.lang.reflect.Array.newInstance(values[0].javaClass, length) as Array<V>

    override fun order(insertionOrder: List<Map.Entry<K, V>>) = insertionOrder
}

private fun <K : Any, V : Any> suiteOf(name: String, maps: Maps<K, V>) = ConcurrentMapTestSuiteBuilder.using(maps)
    .named(name)
    .withFeatures(
        MapFeature.GENERAL_PURPOSE,
        CollectionFeature.SUPPORTS_ITERATOR_REMOVE,
        CollectionFeature.SERIALIZABLE_INCLUDING_VIEWS,
        CollectionSize.ANY,
    )
    .createTestSuite()

/** Guava's conformance tests of `ConcurrentMap` and `Set`, with nothing suppressed. */
@RunWith(AllTests::class)
object MapGuavaTest {
    @JvmStatic
    fun suite() = TestSuite("maps").apply {
        val values = List(5) { "value $it" }
        addTest(suiteOf("RobinHoodMap", Maps("abcde".map { "$it" }, values) { RobinHoodMap() }))
        addTest(
            suiteOf(
                "one hash code",
                Maps(listOf("AaAaAa", "AaAaBB", "AaBBAa", "BBAaAa", "BBBBBB"), values) {
                    RobinHoodMap()
                },
            ),
        )
        val longs = listOf(0, -1, Long.MIN_VALUE, Long.MAX_VALUE, 42)
        addTest(suiteOf("asMap", Maps(longs, values) { RobinHoodLongMap<String>().asMap() }))
        addTest(suiteOf("asMap of longs", Maps(longs, longs.reversed()) { RobinHoodLongLongMap().asMap() }))
        val strings = listOf("", "é", "🌳", "x".repeat(600), "a")
        addTest(suiteOf("asMap of strings", Maps(strings, longs) { RobinHoodStringLongMap().asMap() }))
        addTest(setSuite("newKeySet") { RobinHoodMap.newKeySet() })
        addTest(setSuite("asSet of strings") { RobinHoodStringSet().asSet() })
    }

    private fun setSuite(name: String, newSet: () -> MutableSet<String>) = SetTestSuiteBuilder
        .using(
            object : TestStringSetGenerator() {
                override fun create(elements: Array<String>) = newSet().apply { addAll(elements) }
            },
        )
        .named(name)
        .withFeatures(CollectionFeature.GENERAL_PURPOSE, CollectionFeature.SERIALIZABLE, CollectionSize.ANY)
        .createTestSuite()
}
