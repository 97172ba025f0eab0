package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.Contender
import dev.sherwood.benchmarks.workloads.Chore
import dev.sherwood.benchmarks.workloads.WholeBenchmark

/** The rows of `race` that work on a whole set, with their targets. */
internal object WholeRows {
    private val load = against(Contender.FASTUTIL, 1.5, "load", "one array into an empty set", Chore.LOAD)

    val full = listOf(
        load.copy(entrants = load.entrants + Contender.ELIDED),
        against(Contender.FASTUTIL, 1.2, "load-sized", "one array into a presized set", Chore.LOAD_SIZED),
        row("load40m", "one array into an empty set", Chore.LOAD, 40, Target(0.5, Basis.OwnFigureIn("load"))),
        against(Contender.FASTUTIL, 1.0, "scan", "forEach", Chore.SCAN),
        against(Contender.FASTUTIL, 1.0, "copy", "a copy", Chore.COPY),
        against(Contender.FASTUTIL, 1.0, "to-array", "toArray", Chore.TO_ARRAY),
        against(Contender.JDK, 1.0, "clear", "clear", Chore.CLEAR),
        against(Contender.FASTUTIL, 0.7, "read", "readFrom", Chore.READ),
        row("ingest1", "ingest of an array, one thread", Chore.INGEST, 10).let {
            it.copy(parameters = it.parameters + ("threads" to 1))
        },
        row(
            "ingest",
            "ingest of an array",
            Chore.INGEST,
            10,
            Target(4.0, Basis.BestPeer),
            Target(1.6, Basis.OwnFigureIn("ingest1")),
        )
            .withPeers(),
        row("pages", "ingest of pages of 1,024", Chore.INGEST_PAGES, 4, Target(1.5, Basis.BestPeer)).withPeers(),
        untuned("ingest", "ingest of an array", Chore.INGEST, 4.0),
        untuned("pages", "ingest of pages of 1,024", Chore.INGEST_PAGES, 2.0),
    )

    private fun untuned(id: String, title: String, chore: Chore, bound: Double) =
        row("$id-untuned", "$title, no JVM flag", chore, 9, Target(bound, Basis.BestPeer))
            .withPeers().copy(isUntuned = true)

    private fun Row.withPeers() =
        copy(entrants = entrants + Contender.peers, extras = setOf(Contender.JDK, Contender.JCTOOLS))

    private fun against(rival: Contender, bound: Double, id: String, title: String, chore: Chore) =
        row(id, title, chore, 4, Target(bound, Basis.Rival(rival))).copy(entrants = listOf(Contender.ROBINHOOD, rival))

    private fun row(id: String, title: String, chore: Chore, millions: Int, vararg targets: Target) = Row(
        id,
        "$title, $millions million keys",
        WholeBenchmark::class,
        Metric.rateOf(millions * 1_000_000L, timed = false),
        mapOf("chore" to chore, "keys" to millions * 1_000_000),
        targets.toList(),
        entrants = listOf(Contender.ROBINHOOD),
    )
}
