package dev.sherwood.robinhood.suite

import com.google.common.collect.testing.SampleElements
import com.google.common.collect.testing.SetTestSuiteBuilder
import com.google.common.collect.testing.TestSetGenerator
import com.google.common.collect.testing.features.CollectionFeature
import com.google.common.collect.testing.features.CollectionSize
import dev.sherwood.robinhood.ConcurrentLongSet
import junit.framework.TestSuite

private class Views(private val newSet: () -> ConcurrentLongSet) : TestSetGenerator<Long> {
    override fun samples() = SampleElements(0L, -1L, Long.MIN_VALUE, Long.MAX_VALUE, 42L)

    override fun create(vararg elements: Any): MutableSet<Long> =
        newSet().asSet().apply { elements.forEach { add(it as Long) } }

    @Suppress("UNCHECKED_CAST")
    override fun createArray(length: Int) = arrayOfNulls<Long>(length) as Array<Long>

    override fun order(insertionOrder: List<Long>) = insertionOrder
}

/** Guava's conformance tests of `Set`, on `asSet()`. Return it from the static `suite()` of an `AllTests` class. */
fun guavaSuite(sets: SetFactory) = TestSuite("asSet").apply {
    for ((name, newSet) in mapOf("usual segments" to { sets.seeded() }, "tiny segments" to { sets.tiny() })) {
        addTest(
            SetTestSuiteBuilder.using(Views(newSet))
                .named(name)
                .withFeatures(
                    CollectionFeature.GENERAL_PURPOSE,
                    CollectionFeature.ALLOWS_NULL_QUERIES,
                    CollectionFeature.SERIALIZABLE,
                    CollectionSize.ANY,
                )
                .createTestSuite(),
        )
    }
}
