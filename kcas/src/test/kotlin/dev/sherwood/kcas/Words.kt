package dev.sherwood.kcas

/** Words A and B share an array, C is far into a longer one, and R holds a reference. Each starts at 0. */
const val A = 1
const val B = 2
const val C = 3
const val R = 4

/** An entry as three decimal digits, which keeps it readable in a trace and gives the checker no memory to track. */
fun change(word: Int, from: Int, to: Int): Int = 100 * word + 10 * from + to

private val Int.word get() = this / 100
private val Int.from get() = this / 10 % 10
private val Int.to get() = this % 10

private const val NO_ENTRY = 0
private const val C_INDEX = 5

/** The subject of model checking. Small integers are interned, so R's references compare as numbers do. */
open class Words(poolSize: Int) {
    constructor() : this(poolSize = 4)

    private val home = LongArray(1 + 2)
    private val other = LongArray(1 + C_INDEX)
    private val references = arrayOf<Any?>(null, 0)

    init {
        Pool.reset(poolSize, 0)
    }

    fun get(word: Int): Int = when (word) {
        R -> SingleWord.get<Int>(references, 1)
        C -> KCasWords.get(other, C_INDEX).toInt()
        else -> KCasWords.get(home, word).toInt()
    }

    fun cas(entry: Int): Boolean = when (entry.word) {
        R -> kcas(entry, NO_ENTRY)
        C -> KCasWords.compareAndSet(other, C_INDEX, entry.from.toLong(), entry.to.toLong())
        else -> KCasWords.compareAndSet(home, entry.word, entry.from.toLong(), entry.to.toLong())
    }

    fun kcas(first: Int, second: Int): Boolean = kcas3(first, second, NO_ENTRY)

    fun kcas3(first: Int, second: Int, third: Int): Boolean =
        KCasWords.commit(home, 0, 0, 0, 0, plan(first, second, third))

    /** A K-CAS whose attempt is aborted, which saves the checker the thread switches that would do it. */
    fun aborted(first: Int, second: Int): Boolean =
        KCasWords.commit(home, 0, 0, 0, 0, plan(first, second, NO_ENTRY, Route.HELPING))

    /** A K-CAS that starts on the helping path. */
    fun helped(first: Int, second: Int): Boolean {
        val op = Pool.claim()
        op.lendTo(plan(first, second, NO_ENTRY), home, 0, 0, 0, 0)
        op.nameContainers(home)
        op.sort()
        return Helping.commit(op).also { op.release() }
    }

    /** Every word as a digit, read without settling, so that a mark left behind shows. */
    fun atRest(): String = "${home[A]} ${home[B]} ${other[C_INDEX]} ${references[1] as? Int}"

    private fun plan(first: Int, second: Int, third: Int, route: Route = Route.ATTEMPT) =
        KCasWords.Plan { entries, _, _, _, _, _ ->
            add(entries, first)
            add(entries, second)
            add(entries, third)
            route.steer(entries)
            true
        }

    private fun add(entries: KCasWords.Entries, entry: Int) {
        when (entry.word) {
            A, B -> entries.add(entry.word, entry.from.toLong(), entry.to.toLong())
            C -> entries.add(other, C_INDEX, entry.from.toLong(), entry.to.toLong())
            R -> (entries as Descriptor).append(references, 1, entry.from as Any, entry.to as Any)
        }
    }
}

/** Starts with one descriptor, so that threads share it and grow the pool. */
class WordsOnOneDescriptor : Words(poolSize = 1)

/** What [Words] must be indistinguishable from. */
class SequentialWords {
    private val values = IntArray(1 + R)

    fun get(word: Int): Int = values[word]

    fun cas(entry: Int): Boolean = kcas(entry, NO_ENTRY)

    fun kcas(first: Int, second: Int): Boolean = kcas3(first, second, NO_ENTRY)

    fun kcas3(first: Int, second: Int, third: Int): Boolean {
        val entries = listOf(first, second, third).filter { it != NO_ENTRY }
        require(entries.distinctBy { it.word } == entries)
        val matches = entries.all { values[it.word] == it.from }
        if (matches) entries.forEach { values[it.word] = it.to }
        return matches
    }

    fun aborted(first: Int, second: Int): Boolean = kcas(first, second)

    fun helped(first: Int, second: Int): Boolean = kcas(first, second)

    fun atRest(): String = values.drop(A).joinToString(" ")
}
