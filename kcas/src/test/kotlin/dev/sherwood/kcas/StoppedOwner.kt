package dev.sherwood.kcas

/** An operation whose owner takes only the steps that a test asks for. It keeps its descriptor: use [withPool]. */
internal class StoppedOwner(private val home: LongArray, fill: KCasWords.Entries.() -> Unit) {
    val op: Descriptor = Pool.claim()
    val state: Int get() = op.state(op.mark())

    init {
        op.lendTo({ entries, _, _, _, _, _ -> true.also { entries.fill() } }, home, 0, 0, 0, 0)
        if (op.holdsObjects()) op.nameContainers(home)
    }

    /** Stops in the abortable attempt, with this many words marked. */
    fun attempting(marked: Int) = apply {
        repeat(marked) {
            val words = op.containerOr(it, home)
            val found = Word.exchange(words, op.index(it), op.value(it, false), null, op.mark(), null)
            check(found == Word.MATCHES)
        }
    }

    /** Stops on the helping path, with this many words acquired. */
    fun askingForHelp(acquired: Int) = apply {
        op.sort()
        op.nameContainers(home)
        op.renew(Descriptor.HELPED)
        repeat(acquired) {
            Rdcss.install(op, op.mark(), op.containerOr(it, home), op.index(it), op.value(it, false), null)
        }
    }

    /** Stops after the decision, before any word is released. */
    fun decided(outcome: Int) = apply { check(op.decide(op.mark(), state, outcome)) }
}

/** A helper that has put its RDCSS in a word, has read "undecided", and sleeps before its next CAS. */
internal class SleepingHelper(private val words: LongArray, private val index: Int, private val operation: Long) {
    private val helper = Pool.claim()
    private val mark = Mark.ofRdcss(Mark.id(helper.mark()), 1)

    init {
        privateField(Rdcss::class.java, "operation").setLong(helper.rdcss, operation)
        privateField(Rdcss::class.java, "expected").setLong(helper.rdcss, words[index])
        words[index] = mark
    }

    fun wake() = Word.unmark(words, index, mark, operation, null)
}
