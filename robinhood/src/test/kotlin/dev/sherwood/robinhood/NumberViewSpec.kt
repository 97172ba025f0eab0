package dev.sherwood.robinhood

import com.sun.management.ThreadMXBean
import dev.sherwood.robinhood.internal.table.Call
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.lang.management.ManagementFactory
import java.util.concurrent.ConcurrentMap

/** The JVM keeps no box for this. */
private const val OLD = 1000L

private val threads = ManagementFactory.getThreadMXBean() as ThreadMXBean

/** A view of one entry, which notes what its thread had allocated at its last write. */
private class NotingView : NumberView<Long>() {
    private val view = PairView(RobinHoodLongLongMap().apply { put(1, OLD) })
    var allocatedAtWrite = -1L

    override fun table() = view.table()

    override fun asKey(candidate: Any) = view.asKey(candidate)

    override fun find(key: Long) = view.find(key)

    override fun write(call: Call, key: Long, expected: Long, operand: Long) =
        view.write(call, key, expected, operand).also { allocatedAtWrite = threads.currentThreadAllocatedBytes }
}

/** What the boxed views of the maps whose values are longs share. */
class NumberViewSpec :
    FunSpec({
        val writes = mapOf<String, ConcurrentMap<Long, Long>.() -> Long?>(
            "put" to { put(1, 2) },
            "replace" to { replace(1, 2) },
            "remove" to { remove(1) },
        )
        for ((name, write) in writes) {
            test("$name boxes the old value before it writes, so that a full heap cannot fail it afterwards") {
                NotingView().write()
                val view = NotingView()
                val old = view.write()
                threads.currentThreadAllocatedBytes shouldBe view.allocatedAtWrite
                old shouldBe OLD
            }
        }

        test("a key of another class is absent to replace") {
            @Suppress("UNCHECKED_CAST")
            val view = RobinHoodLongLongMap().apply { put(1, OLD) }.asMap() as ConcurrentMap<Any, Long>
            view.replace(1, 2) shouldBe null
            view shouldBe mapOf(1L to OLD)
        }
    })
