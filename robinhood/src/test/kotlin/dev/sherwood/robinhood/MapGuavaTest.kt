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
private class Maps<K : Any>(private val keys: List<K>, private val newMap: () -> MutableMap<K, String>) :
    TestMapGenerator<K, String> {
    override fun samples() = keys.mapIndexed<K, Map.Entry<K, String>> { i, key ->
        SimpleImmutableEntry(key, "value $i")
    }
        .let { SampleElements(it[0], it[1], it[2], it[3], it[4]) }

    override fun create(vararg entries: Any) =
        newMap().apply { for (entry in entries) (entry as Map.Entry<K, String>).let { put(it.key, it.value) } }

    override fun createArray(length: Int) = arrayOfNulls<Map.Entry<K, String>>(length) as Array<Map.Entry<K, String>>

    override fun createKeyArray(length: Int) =
        java.lang.reflect.Array.newInstance(keys[0].javaClass, length) as Array<K>

    override fun createValueArray(length: Int) = arrayOfNulls<String>(length) as Array<String>

    override fun order(insertionOrder: List<Map.Entry<K, String>>) = insertionOrder
}

private fun <K : Any> suiteOf(name: String, maps: Maps<K>) = ConcurrentMapTestSuiteBuilder.using(maps)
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
        addTest(suiteOf("RobinHoodMap", Maps("abcde".map { "$it" }) { RobinHoodMap() }))
        addTest(
            suiteOf(
                "one hash code",
                Maps(listOf("AaAaAa", "AaAaBB", "AaBBAa", "BBAaAa", "BBBBBB")) {
                    RobinHoodMap()
                },
            ),
        )
        val longs = listOf(0, -1, Long.MIN_VALUE, Long.MAX_VALUE, 42)
        addTest(suiteOf("asMap", Maps(longs) { RobinHoodLongMap<String>().asMap() }))
        val sets = object : TestStringSetGenerator() {
            override fun create(elements: Array<String>) = RobinHoodMap.newKeySet<String>().apply { addAll(elements) }
        }
        addTest(
            SetTestSuiteBuilder.using(sets)
                .named("newKeySet")
                .withFeatures(CollectionFeature.GENERAL_PURPOSE, CollectionFeature.SERIALIZABLE, CollectionSize.ANY)
                .createTestSuite(),
        )
    }
}
