package dev.sherwood.robinhood

import dev.sherwood.kcas.KCas
import dev.sherwood.kcas.KCasLong
import dev.sherwood.kcas.KCasLongArray
import dev.sherwood.kcas.KCasReference
import dev.sherwood.kcas.KCasReferenceArray
import dev.sherwood.kcas.KCasTransaction
import dev.sherwood.kcas.KCasWords
import dev.sherwood.robinhood.suite.FirstWriteSuite
import dev.sherwood.robinhood.suite.SetWrites
import dev.sherwood.robinhood.suite.TRIAL_KEYS
import dev.sherwood.robinhood.suite.Trial
import dev.sherwood.robinhood.suite.Trials
import dev.sherwood.robinhood.suite.alone
import java.util.function.BiFunction
import java.util.function.Consumer
import java.util.function.Function
import java.util.function.LongBinaryOperator
import java.util.function.LongFunction

// The trials' own functions and arrays are made beforehand, so that only the library is left to load or link.

private const val OLD = "old"
private const val NEW = "new"
private val one = longArrayOf(1)
private val two = longArrayOf(2)

class KCasWrites : Trials {
    private val pairs = List(TRIAL_KEYS) { intArrayOf(it, it + TRIAL_KEYS) }
    private val nulls = arrayOfNulls<String>(2)
    private val news = arrayOf<String?>(NEW, NEW)
    private val plan = KCasWords.Plan { entries, _, index, _, _, _ ->
        entries.add(index, 0, 1)
        entries.add(index + TRIAL_KEYS, 0, 1)
        true
    }

    private fun words(write: (LongArray, Int) -> Boolean): Trial {
        val words = LongArray(1 + 2 * TRIAL_KEYS)
        // A word that is still zero is read directly, which leaves the first call of all to the write.
        return Trial({ write(words, it + 1) }, { words[it + 1] != 0L && KCasWords.get(words, it + 1) == 1L })
    }

    private fun longs(write: KCasLongArray.(Int) -> Any?) =
        KCasLongArray(2 * TRIAL_KEYS).let { array -> Trial({ array.write(it) }, { array[it] == 1L }) }

    private fun references(write: KCasReferenceArray<String>.(Int) -> Any?) =
        KCasReferenceArray<String>(2 * TRIAL_KEYS).let { array -> Trial({ array.write(it) }, { array[it] === NEW }) }

    private fun cells(prepare: (KCasLong, KCasReference<String>) -> () -> Any?): Trial {
        val cells = List(TRIAL_KEYS) { KCasLong() to KCasReference(OLD) }
        val writes = cells.map { prepare(it.first, it.second) }
        return Trial({ writes[it]() }, { cells[it].first.get() == 1L || cells[it].second.get() === NEW })
    }

    override val trials = mapOf(
        "commit of bare words" to { words { words, at -> KCasWords.commit(words, at, 0, 0, 0, plan) } },
        "CAS of a bare word" to { words { words, at -> KCasWords.compareAndSet(words, at, 0, 1) } },
        "set of a long" to { longs { set(it, 1) } },
        "K-CAS of longs" to { longs { compareAndSet(it, 0, 1, it + TRIAL_KEYS, 0, 1) } },
        "set of a reference" to { references { set(it, NEW) } },
        "K-CAS of references" to { references { compareAndSet(pairs[it], nulls, news) } },
        "commit of a builder" to {
            cells { number, text -> { KCas.builder().update(number, 0, 1).update(text, OLD, NEW).commit() } }
        },
        "transaction" to {
            cells { number, text ->
                val body = Consumer<KCasTransaction> { it.set(number, 1).also { _ -> it.set(text, NEW) } }
                return@cells { KCas.update(body) }
            }
        },
    )
}

class LongLongMapWrites : Trials {
    private val sum = LongBinaryOperator { a, b -> a + b }
    private val matching =
        List(TRIAL_KEYS) { key -> RobinHoodLongLongMap.EntryPredicate { each, _ -> each == key.toLong() } }

    /** Each key starts with the value 1, or absent. */
    private fun trial(present: Boolean, expectedSize: Long = 0, write: RobinHoodLongLongMap.(Long) -> Any?) = {
        val map = RobinHoodLongLongMap(expectedSize)
        if (present) repeat(TRIAL_KEYS) { map.put(it.toLong(), 1) }
        Trial({ map.write(it.toLong()) }, { map.getOrDefault(it.toLong(), 0) != if (present) 1L else 0L }) {
            check(map.size() == map.keys().count()) { "the size is wrong" }
        }
    }

    override val trials = mapOf(
        "put in a presized map" to trial(false, 1000) { put(it, 2) },
        "put" to trial(false) { put(it, 2) },
        "overwrite" to trial(true) { put(it, Long.MIN_VALUE) },
        "putIfAbsent" to trial(false) { putIfAbsent(it, 2) },
        "replace" to trial(true) { replace(it, 2) },
        "compareAndSet" to trial(true) { compareAndSet(it, 1, 2) },
        "getAndPut" to trial(true) { getAndPut(it, 2) },
        "addAndGet" to trial(true) { addAndGet(it, 1) },
        "merge" to trial(true) { merge(it, 1, sum) },
        "compareAndSetAll" to trial(true) { compareAndSetAll(alone[it.toInt()], one, two) },
        "putAll" to trial(false) { putAll(alone[it.toInt()], two) },
        "incrementAll" to trial(false) { incrementAll(alone[it.toInt()]) },
        "remove" to trial(true) { remove(it) },
        "getAndRemove" to trial(true) { getAndRemove(it) },
        "removeAll" to trial(true) { removeAll(alone[it.toInt()]) },
        "removeIf" to trial(true) { removeIf(matching[it.toInt()]) },
    )
}

class LongMapWrites : Trials {
    private val news = arrayOf(NEW)
    private val made = LongFunction { NEW }
    private val remade = RobinHoodLongMap.EntryFunction<String?, String> { _, _ -> NEW }
    private val merged = BiFunction<String, String, String> { _, _ -> NEW }

    private fun trial(start: String?, write: RobinHoodLongMap<String>.(Long) -> Any?) = {
        val map = RobinHoodLongMap<String>()
        if (start != null) repeat(TRIAL_KEYS) { map.put(it.toLong(), start) }
        Trial({ map.write(it.toLong()) }, { map.get(it.toLong()) !== start }) {
            check(map.size() == map.keys().count()) { "the size is wrong" }
        }
    }

    override val trials = mapOf(
        "put" to trial(null) { put(it, NEW) },
        "overwrite" to trial(OLD) { put(it, NEW) },
        "replace" to trial(OLD) { replace(it, OLD, NEW) },
        "computeIfAbsent" to trial(null) { computeIfAbsent(it, made) },
        "computeIfPresent" to trial(OLD) { computeIfPresent(it, remade) },
        "getOrCreate" to trial(null) { getOrCreate(it, made) },
        "putAll" to trial(null) { putAll(alone[it.toInt()], news) },
        "compute" to trial(OLD) { compute(it, remade) },
        "merge" to trial(OLD) { merge(it, NEW, merged) },
        "remove" to trial(OLD) { remove(it) },
    )
}

class ObjectMapWrites : Trials {
    /** The first twenty have one hash code, and so share a bucket. */
    private val keys = List<Any>(TRIAL_KEYS) { if (it < 20) it * 0x1_0000_0001L else "key $it" }
    private val made = Function<Any, String> { NEW }
    private val remade = BiFunction<Any, String?, String> { _, _ -> NEW }

    private fun trial(start: String?, write: RobinHoodMap<Any, String>.(Any) -> Any?) = {
        val map = RobinHoodMap<Any, String>()
        if (start != null) keys.forEach { map[it] = start }
        Trial({ map.write(keys[it]) }, { map[keys[it]] !== start }) {
            check(map.size == map.keys.stream().toArray().size) { "the size is wrong" }
        }
    }

    override val trials = mapOf(
        "put" to trial(null) { put(it, NEW) },
        "overwrite" to trial(OLD) { put(it, NEW) },
        "replace" to trial(OLD) { replace(it, OLD, NEW) },
        "computeIfAbsent" to trial(null) { computeIfAbsent(it, made) },
        "computeIfPresent" to trial(OLD) { computeIfPresent(it, remade) },
        "compute" to trial(OLD) { compute(it, remade) },
        "merge" to trial(OLD) { merge(it, NEW, remade) },
        "remove" to trial(OLD) { remove(it) },
        "getOrCreate" to trial(null) { getOrCreate(it, made) },
        "remove of a value" to trial(OLD) { remove(it, OLD) },
        "remove from the view" to trial(OLD) { this.keys.remove(it) },
    )
}

class RobinHoodSetWrites : SetWrites(RobinHoodSets())

class KCasFirstWriteSpec : FirstWriteSuite(KCasWrites())

class RobinHoodFirstWriteSpec : FirstWriteSuite(RobinHoodSetWrites())

class LongLongMapFirstWriteSpec : FirstWriteSuite(LongLongMapWrites())

class LongMapFirstWriteSpec : FirstWriteSuite(LongMapWrites())

class ObjectMapFirstWriteSpec : FirstWriteSuite(ObjectMapWrites())
