package dev.sherwood.robinhood

import dev.sherwood.robinhood.suite.runJvm
import dev.sherwood.robinhood.suite.sample
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.string.shouldContain
import java.time.Duration

private val window = Duration.ofDays(1)

private val constructors = mapOf<String, () -> Any>(
    "RobinHoodLongSet" to { RobinHoodLongSet() },
    "RobinHoodUuidSet" to { RobinHoodUuidSet() },
    "RobinHoodStringSet" to { RobinHoodStringSet() },
    "RobinHoodLongLongMap" to { RobinHoodLongLongMap() },
    "RobinHoodStringLongMap" to { RobinHoodStringLongMap() },
    "RobinHoodLongMap" to { RobinHoodLongMap<Any>() },
    "RobinHoodMap" to { RobinHoodMap<Any, Any>() },
    "ExpiringLongSet" to { ExpiringLongSet(window) },
    "ExpiringUuidSet" to { ExpiringUuidSet(window) },
    "ExpiringStringSet" to { ExpiringStringSet(window) },
)

/** A class whose initializer fails stays broken, so a constructor must check for room before it initializes any. */
class FirstConstructorSpec :
    FunSpec({
        for (name in constructors.keys.toList().sample(oneIn = 4)) {
            test("the first $name of a process checks for room before it initializes a class that could fail to") {
                val flags = listOf("-XX:TieredStopAtLevel=1", "-Xlog:class+init")
                val initialized = runJvm(flags, FirstConstructor::class.java, name).lines()
                    .filter { "Initializing 'dev/sherwood" in it && "FirstConstructor" !in it }
                initialized.first { "Headroom" in it || "no method" !in it } shouldContain "Headroom"
            }
        }
    })

/** It makes one collection. */
object FirstConstructor {
    @JvmStatic
    fun main(args: Array<String>) {
        constructors.getValue(args[0])()
    }
}
