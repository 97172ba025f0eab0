package dev.sherwood.benchmarks.measure

import dev.sherwood.benchmarks.contenders.TextContender.ECLIPSE
import dev.sherwood.benchmarks.contenders.TextContender.JDK
import dev.sherwood.benchmarks.contenders.TextContender.LUCENE
import dev.sherwood.benchmarks.contenders.TextContender.ROBINHOOD
import dev.sherwood.benchmarks.workloads.TextBenchmark
import dev.sherwood.benchmarks.workloads.TextBytesBenchmark
import dev.sherwood.benchmarks.workloads.TextJob
import dev.sherwood.benchmarks.workloads.TextJobBenchmark

/** The rows of `texts`, with their targets. Ids have 36 characters unless a row says otherwise. */
internal object TextRows {
    private const val LARGE = 1 shl 22
    private const val SMALL = 1 shl 14
    private const val JOB = 5_000_000
    private const val ID_BYTES = 36.0

    val quick = listOf(
        mixed("texts", "2.5 million ids", LARGE, "long", 1.3),
        weighed("texts-mean", "a set", counts = false, ID_BYTES + 24),
    )

    val full = quick + listOf(
        mixed("texts-short", "2.5 million ids of 16 characters", LARGE, "short", 1.4),
        mixed("texts-cache", "10,000 ids", SMALL, "long", 1.1),
        mixed("texts-held", "10,000 ids, asked with the strings that were added", SMALL, "held", null),
        job("texts-dedupe", "5 million ids, half of them repeats", TextJob.DEDUPE, lead(1.8)),
        job("texts-churn", "every id is new and soon removed, 500,000 at a time", TextJob.CHURN, lead(1.5)),
        job("counts", "counting 5 million ids, half of them repeats", TextJob.COUNT, lead(1.8)),
        weighed("counts-mean", "a map of counts", counts = true, ID_BYTES + 40),
        job("column", "one thread adds a million ids, 1,024 at a time", TextJob.COLUMN, lead(1.0), 1_000_000),
        job(
            "column-large",
            "the same with 10 million",
            TextJob.COLUMN,
            Target(0.5, Basis.OwnFigureIn("column"), ROBINHOOD),
            10_000_000,
        ),
    ) + EventRows.windowRows("strings", lead = 2.5, share = 0.6)

    private fun lead(bound: Double) = Target(bound, Basis.BestPeer, ROBINHOOD)

    private fun mixed(id: String, title: String, space: Int, strings: String, bound: Double?) = Row(
        id,
        "$title, 10% updates",
        TextBenchmark::class,
        Metric.THROUGHPUT,
        mapOf("space" to space, "strings" to strings),
        listOfNotNull(bound?.let(::lead)),
        entrants = listOf(ROBINHOOD, JDK, ECLIPSE),
    )

    private fun job(id: String, title: String, job: TextJob, target: Target, keys: Int = JOB) = Row(
        id,
        title,
        TextJobBenchmark::class,
        Metric.rateOf(keys.toLong(), timed = false),
        mapOf("job" to job, "keys" to keys),
        listOf(target),
        entrants = listOf(ROBINHOOD, if (job == TextJob.COLUMN) LUCENE else JDK),
    )

    private fun weighed(id: String, title: String, counts: Boolean, bytes: Double) = Row(
        id,
        "$title, mean over 1 to 2 million ids",
        TextBytesBenchmark::class,
        Metric.reading("bytes a key"),
        mapOf("counts" to counts),
        listOf(Target(bytes, Basis.Absolute, ROBINHOOD)),
        entrants = listOf(ROBINHOOD, JDK),
    )
}
