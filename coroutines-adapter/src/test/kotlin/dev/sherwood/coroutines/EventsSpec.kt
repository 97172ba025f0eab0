package dev.sherwood.coroutines

import dev.sherwood.robinhood.ExpiringLongSet
import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.ExpiringUuidSet
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.drop
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runTest
import java.time.Duration
import java.time.Instant
import java.time.InstantSource
import java.util.UUID

private data class Delivery(val id: Long, val place: Int) {
    val uuid = UUID(id, -id)
}

private val day = Duration.ofDays(1)

/** Both forms of the operator on one set, and the size of that. */
private class Forms(
    val single: Flow<Delivery>.() -> Flow<Delivery>,
    val batched: Flow<List<Delivery>>.(Int) -> Flow<List<Delivery>>,
    val size: () -> Long,
)

private val kinds = mapOf<String, () -> Forms>(
    "longs" to
        {
            concurrentLongSetOf().let { set ->
                Forms({ distinctIn(set) { it.id } }, { most -> distinctBatchesIn(set, most) { it.id } }, set::size)
            }
        },
    "UUIDs" to
        {
            concurrentUuidSetOf().let { set ->
                Forms({ distinctIn(set) { it.uuid } }, { most -> distinctBatchesIn(set, most) { it.uuid } }, set::size)
            }
        },
    "longs that expire" to
        {
            ExpiringLongSet(day).let { set ->
                Forms({ distinctIn(set) { it.id } }, { most -> distinctBatchesIn(set, most) { it.id } }, set::size)
            }
        },
    "UUIDs that expire" to
        {
            ExpiringUuidSet(day).let { set ->
                Forms({ distinctIn(set) { it.uuid } }, { most -> distinctBatchesIn(set, most) { it.uuid } }, set::size)
            }
        },
    "strings" to {
        concurrentStringSetOf().let { set ->
            Forms({
                distinctIn(set) { "${it.id}" }
            }, { most -> distinctBatchesIn(set, most) { "${it.id}" } }, set::size)
        }
    },
    "strings that expire" to {
        ExpiringStringSet(day).let { set ->
            Forms({
                distinctIn(set) { "${it.id}" }
            }, { most -> distinctBatchesIn(set, most) { "${it.id}" } }, set::size)
        }
    },
)

class EventsSpec :
    FunSpec({
        val deliveries = List(3000) { Delivery(it * it % 1009L, it) }
        val firsts = deliveries.distinctBy { it.id }

        test("by their own times, events of a backlog come again after a window, in either form") {
            val (window, clock) = Duration.ofMillis(1500) to InstantSource.fixed(Instant.EPOCH)
            val time = { event: Delivery -> event.place.toLong() }
            val began = HashMap<Long, Int>()
            val expected = deliveries.filter { event ->
                (event.place - began.getOrDefault(event.id, -1500) >= 1500).also {
                    if (it) began[event.id] = event.place
                }
            }
            val (events, lists) = deliveries.asFlow() to deliveries.chunked(700).asFlow()
            listOf(
                events.distinctIn(ExpiringLongSet(window, clock), time) { it.id }.toList(),
                events.distinctIn(ExpiringUuidSet(window, clock), time) { it.uuid }.toList(),
                events.distinctIn(ExpiringStringSet(window, clock), time) { "${it.id}" }.toList(),
                lists.distinctBatchesIn(ExpiringLongSet(window, clock), time = time) { it.id }.toList().flatten(),
                lists.distinctBatchesIn(ExpiringUuidSet(window, clock), 300, time) { it.uuid }.toList().flatten(),
                lists.distinctBatchesIn(ExpiringStringSet(window, clock), 1, time) { "${it.id}" }.toList().flatten(),
            ).toSet() shouldBe setOf(expected)
            (expected.size > firsts.size) shouldBe true
        }

        for ((name, create) in kinds) {
            test("a set of $name lets the first event of each id through, in order, in either form") {
                create().single(deliveries.asFlow()).toList() shouldBe firsts
                val lists = create().batched((deliveries.chunked(700) + listOf(emptyList())).asFlow(), 300).toList()
                lists.flatten() shouldBe firsts
                lists.all { it.size in 1..300 } shouldBe true
            }

            test("a set of $name gains no id whose event was not offered") {
                val forms = create()
                forms.single(deliveries.asFlow()).take(5).toList() shouldBe firsts.take(5)
                forms.batched(flowOf(deliveries), 8).first() shouldBe firsts.slice(5..7)
                runTest {
                    launch { forms.single(deliveries.asFlow().drop(8).onEach { cancel() }).toList() }
                    launch { forms.batched(flowOf(deliveries.drop(8)).onEach { cancel() }, 8).toList() }
                }
                forms.size() shouldBe 8
            }
        }

        test("an id that throws leaves its whole batch out") {
            val set = concurrentLongSetOf()
            shouldThrow<ArithmeticException> { flowOf(listOf(1L, 0L)).distinctBatchesIn(set) { 1 / it }.toList() }
            set.size() shouldBe 0
        }

        test("a key comes through again once its window has ended") {
            var now = Instant.EPOCH
            val set = ExpiringLongSet(day) { now }
            flowOf(1L, 1L, 2L, 1L).onEach { if (it == 2L) now += day }.distinctIn(set).toList() shouldBe
                listOf(1L, 2L, 1L)
        }

        test("the operators add, remove, look up and scan") {
            val (one, two, three) = List(3) { UUID(it + 1L, 0) }
            val uuids = concurrentUuidSetOf(one)
            uuids += two
            uuids += longArrayOf(3, 0)
            uuids -= one
            uuids -= longArrayOf(2, 0)
            for (key in uuids) key shouldBe three
            uuids.asSequence().toList() + uuids.asFlow().toList() shouldBe listOf(three, three)
            flowOf(one, three).distinctIn(uuids).toList() shouldBe listOf(one)
            val longs = ExpiringLongSet(day)
            longs += 1
            longs += longArrayOf(2)
            longs -= 1
            listOf(1 in longs, 2 in longs) shouldBe listOf(false, true)
            val recent = ExpiringUuidSet(day)
            recent += one
            recent += longArrayOf(2, 0)
            recent -= one
            flowOf(one, two).distinctIn(recent).toList() shouldBe listOf(one)
        }
    })
