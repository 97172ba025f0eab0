package dev.sherwood.kcas

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random

private const val THREADS = 16
private val rounds = scaled(15_000)

private fun Random.route() = if (nextInt(4) == 0) Route.HELPING else Route.ATTEMPT

private class Account(val words: LongArray, val index: Int) {
    val balance get() = KCasWords.get(words, index)
}

/** Adds each amount to its account, and returns the balances that it replaced. */
private fun post(accounts: List<Account>, amounts: List<Long>, route: Route): List<Long> {
    val home = accounts.first().words
    while (true) {
        val balances = accounts.map { it.balance }
        val done = home.commit(route) {
            accounts.forEachIndexed { at, account ->
                val from = balances[at]
                val to = from + amounts[at]
                val index = account.index
                if (account.words === home) add(index, from, to) else add(account.words, index, from, to)
            }
        }
        if (done) return balances
    }
}

private fun transfersAndAudits() {
    val accounts = List(3) { LongArray(1 + 4) }.flatMap { words -> (1..4).map { Account(words, it) } }
    val posted = inParallel(THREADS) { thread ->
        val random = Random(thread)
        val net = LongArray(accounts.size)
        repeat(rounds) { round ->
            if (round % 16 == 0) post(accounts, accounts.map { 0L }, random.route()).sum() shouldBe 0
            val chosen = accounts.indices.shuffled(random).take(random.nextInt(2, 6))
            val credits = List(chosen.size - 1) { random.nextLong(-2, 3) }
            val amounts = credits + -credits.sum()
            post(chosen.map(accounts::get), amounts, random.route())
            chosen.forEachIndexed { at, account -> net[account] += amounts[at] }
        }
        net
    }
    accounts.map { it.words[it.index] } shouldBe accounts.indices.map { account -> posted.sumOf { it[account] } }
}

private fun oneWordAgainstMany() {
    val words = wordsOf(0, 0)
    val both = listOf(Account(words, 2), Account(words, 1))
    inParallel(THREADS) { thread ->
        val random = Random(thread)
        repeat(rounds) {
            post(both, listOf(1, 1), random.route())
            do {
                val seen = KCasWords.get(words, 1)
            } while (!KCasWords.compareAndSet(words, 1, seen, seen + 1))
        }
    }
    words.raw() shouldBe listOf(2L * THREADS * rounds, 1L * THREADS * rounds)
}

private fun rivalsAloneCauseNoFailure() {
    val words = LongArray(3 + THREADS)
    inParallel(THREADS) { thread ->
        val random = Random(thread)
        for (round in 0L until rounds) {
            words.commit(random.route()) {
                add(3 + thread, round, round + 1)
                for (shared in (1..2).shuffled(random)) add(shared, 0, 0)
            } shouldBe true
            KCasWords.compareAndSet(words, 1, 0, 0) shouldBe true
        }
    }
    words.raw() shouldBe listOf(0L, 0L) + List(THREADS) { rounds.toLong() }
}

/** Each side raises its flag only while the other's is down, so write skew would let both in. */
private fun noWriteSkew() {
    val flags = wordsOf(0, 0)
    val inside = AtomicInteger()
    inParallel(2) { side ->
        repeat(10 * rounds) {
            do {
                val entered = flags.commit { add(1 + side, 0, 1).also { add(2 - side, 0, 0) } }
            } while (!entered)
            val company = inside.getAndIncrement()
            inside.decrementAndGet()
            check(KCasWords.compareAndSet(flags, 1 + side, 1, 0))
            check(company == 0) { "both flags were up" }
        }
    }
    flags.raw() shouldBe listOf(0L, 0L)
}

class StressSpec :
    FunSpec({
        val runs = mapOf(
            "transfers conserve the total, and each is applied exactly once" to ::transfersAndAudits,
            "single-word and multi-word increments of one word are all counted" to ::oneWordAgainstMany,
            "an operation whose words have their expected values never fails" to ::rivalsAloneCauseNoFailure,
            "two operations that each compare the other's word never both succeed" to ::noWriteSkew,
        )
        for ((claim, run) in runs) {
            for (spins in listOf(0, Pool.patience())) {
                test("$claim, with a patience of $spins") {
                    withPool(2, spins) {
                        run()
                        descriptorsInUse() shouldBe 0
                    }
                }
            }
        }
    })
