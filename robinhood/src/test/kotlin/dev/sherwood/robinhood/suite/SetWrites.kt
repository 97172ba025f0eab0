package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.internal.Anatomy
import java.util.function.LongPredicate

/** Each key in an array of its own, made before the heap is filled. */
val alone = List(TRIAL_KEYS) { longArrayOf(it.toLong()) }

/** Every kind of write to a set. */
abstract class SetWrites(private val sets: SetFactory) : Trials {
    private val matching = List(TRIAL_KEYS) { key -> LongPredicate { it == key.toLong() } }

    private fun adding(set: ConcurrentLongSet, write: ConcurrentLongSet.(Int) -> Any?) =
        Trial({ set.write(it) }, { set.contains(it.toLong()) }) { Anatomy(set).validate() }

    private fun removing(write: ConcurrentLongSet.(Int) -> Any?): Trial {
        val set = sets.create().apply { repeat(TRIAL_KEYS) { add(it.toLong()) } }
        return Trial({ set.write(it) }, { !set.contains(it.toLong()) }) { Anatomy(set).validate() }
    }

    override val trials = mapOf(
        "add to a presized set" to { adding(sets.create(1000)) { add(it.toLong()) } },
        "add" to { adding(sets.create()) { add(it.toLong()) } },
        "addAll" to { adding(sets.create()) { addAll(alone[it]) } },
        "add to the view" to { adding(sets.create()) { asSet().add(it.toLong()) } },
        "remove" to { removing { remove(it.toLong()) } },
        "removeAll" to { removing { removeAll(alone[it]) } },
        "removeIf" to { removing { removeIf(matching[it]) } },
    )
}
