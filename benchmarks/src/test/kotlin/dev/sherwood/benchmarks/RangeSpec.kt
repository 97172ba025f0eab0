package dev.sherwood.benchmarks

import dev.sherwood.benchmarks.contenders.Contender.BOOKKEEPER
import dev.sherwood.benchmarks.contenders.Contender.JCTOOLS
import dev.sherwood.benchmarks.contenders.Contender.JDK
import dev.sherwood.benchmarks.contenders.Contender.ROBINHOOD
import dev.sherwood.benchmarks.contenders.Entrant
import dev.sherwood.benchmarks.measure.Basis
import dev.sherwood.benchmarks.measure.RaceRows
import dev.sherwood.benchmarks.measure.Score
import dev.sherwood.benchmarks.measure.takeTurns
import dev.sherwood.benchmarks.report.Estimate
import dev.sherwood.benchmarks.report.Standings
import dev.sherwood.benchmarks.report.Verdict
import dev.sherwood.benchmarks.report.leads
import dev.sherwood.benchmarks.report.leadsToSvg
import dev.sherwood.benchmarks.report.targetSummary
import dev.sherwood.benchmarks.report.toCsv
import dev.sherwood.benchmarks.report.toText
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import io.kotest.matchers.string.shouldNotContain

/** Two JVMs for each. JCTools has the best median of the peers, but BookKeeper the best single JVM. */
private fun field(row: String, low: Double, high: Double) = Standings(
    RaceRows.full.single { it.id == row },
    listOf(
        Score(ROBINHOOD, listOf(low, high)),
        Score(JDK, listOf(4.0, 6.0)),
        Score(JCTOOLS, listOf(16.0, 24.0)),
        Score(BOOKKEEPER, listOf(5.0, 25.0)),
    ),
)

private fun Standings.ourLead() = checkNotNull(toBestPeer(scores.first()))

class RangeSpec :
    FunSpec({
        test("contenders take turns, every second round in reverse, and each JVM gives one sample") {
            val order = mutableListOf<Entrant>()
            val scores = takeTurns(listOf(ROBINHOOD, JDK, JCTOOLS), 3) {
                order += it
                Score(it, listOf(0.0, order.size.toDouble(), 99.0))
            }
            order shouldBe listOf(ROBINHOOD, JDK, JCTOOLS, JCTOOLS, JDK, ROBINHOOD, ROBINHOOD, JDK, JCTOOLS)
            scores.map { it.entrant to Estimate(it) } shouldBe listOf(
                ROBINHOOD to Estimate(6.0, 1.0, 7.0),
                JDK to Estimate(5.0, 2.0, 8.0),
                JCTOOLS to Estimate(4.0, 3.0, 9.0),
            )
        }

        test("a lone JVM's range is that of its iterations") {
            Estimate(takeTurns(listOf(JDK), 1) { Score(it, listOf(1.0, 2.0, 9.0)) }.single()) shouldBe
                Estimate(2.0, 1.0, 9.0)
        }

        test("a ratio's range spans the extremes of both sides, and of every peer") {
            field("load20", 40.0, 60.0).run {
                ourLead() shouldBe Estimate(2.5, 1.6, 3.75)
                toBestPeer(scores.single { it.entrant == JCTOOLS }) shouldBe Estimate(1.0)
            }
        }

        test("a difference inside the range is level, for a speed and for a cost") {
            fun standing(row: String, low: Double, high: Double) = field(row, low, high).run { standing(ourLead()) }
            standing("load20", 26.0, 30.0) shouldBe "ahead"
            standing("load20", 25.0, 30.0) shouldBe "level"
            standing("load20", 10.0, 15.0) shouldBe "behind"
            standing("slowest", 2.0, 3.0) shouldBe "ahead"
            standing("slowest", 4.0, 5.0) shouldBe "level"
            standing("slowest", 7.0, 8.0) shouldBe "behind"
        }

        test("a range that includes one, and spans more than a doubling, is too noisy to tell") {
            val noisy = field("load20", 2.5, 23.0)
            noisy.toText() shouldContain "0.64 (0.10-1.44) too noisy"
            noisy.toText() shouldEndWith "RobinHoodLongSet is too noisy to tell from the best peer"
            noisy.standing(noisy.ourLead()) shouldBe "noisy"
            field("load20", 26.0, 99.0).run { standing(ourLead()) } shouldBe "ahead"
        }

        test("a target is met or missed only by the whole range") {
            val rows = listOf(37.5 to 60.0, 37.0 to 60.0, 20.0 to 23.0).map { (low, high) ->
                field("load20", low, high)
            }
            rows.map { it.verdicts(it.scores.first()).single().second } shouldBe
                listOf(Verdict.MET, Verdict.LEVEL, Verdict.MISSED)
            rows.targetSummary() shouldBe "targets: 1 met, 1 level (load20), 1 missed (load20)"
        }

        test("the table, the CSV file and the chart give each ratio with its range") {
            val level = field("load20", 20.0, 24.0)
            level.toText() shouldContain Regex("1\\.10 \\(0\\.80-1\\.50\\) level +4\\.40 \\(3\\.33-6\\.00\\)\n")
            listOf(level).toCsv().lines()[1] shouldEndWith ",0.800,1.500,level,3.333,6.000,ahead"
            leadsToSvg(listOf(level).leads()) shouldContain "1.10 (0.80-1.50) level"
            leadsToSvg(listOf(field("load20", 40.0, 60.0)).leads()) shouldNotContain "level"
        }

        test("a race of every row leaves out nobody whom a target names") {
            for (row in RaceRows.full) {
                val named = row.targets.flatMap { listOfNotNull(it.subject, (it.basis as? Basis.Rival)?.entrant) }
                row.withoutExtras().entrants shouldContainAll named
            }
        }
    })
