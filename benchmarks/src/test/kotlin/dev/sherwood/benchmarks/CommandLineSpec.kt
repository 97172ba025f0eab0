package dev.sherwood.benchmarks

import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.doubles.shouldBeBetween
import io.kotest.matchers.ints.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldStartWith
import javax.imageio.ImageIO

class CommandLineSpec :
    FunSpec({
        val folder = tempdir()
        fun file(text: String) = folder.resolve("my keys.txt").apply { writeText(text) }

        test("help names the commands, the rows and the contenders") {
            command("--help").status shouldBe 0
            command("--help").out shouldContain Regex("(?s)race.*replay.*jmh")
            command("race --help").out shouldContain Regex("(?s)load60.*bookkeeper")
        }

        test("a wrong command line is refused by name before anything runs") {
            val complaints = mapOf(
                "rac" to "'rac'",
                "race --rows load61" to "'load61'",
                "race --contenders trove" to "'trove'",
                "race --full --rows cache" to "not both",
                "race --forks 0" to "--forks",
                "race --seconds NaN" to "--seconds",
                "race --heap big" to "--heap",
                "paper --quick --full" to "not both",
                "paper --loads 20,95" to "--loads",
                "paper --slots 5000" to "--slots",
                "replay" to "FILE",
                "replay keys --threads 0" to "--threads",
                "replay keys --column 0" to "--column",
                "replay keys --column=" to "--column",
                "jmh -f many" to "many",
            )
            for ((words, complaint) in complaints) {
                val outcome = command(words)
                (outcome.status to outcome.out) shouldBe (2 to "")
                outcome.err shouldContain complaint
            }
        }

        test("--count-only prints the two counts, and its notes go to standard error") {
            val keys = file("id\n1\n0x1\n-2\n")
            command("replay --count-only", keys) shouldBe
                Outcome(0, "keys: 3\ndistinct: 2\n", "$keys, line 1: skipped the title or header \"id\"\n")
        }

        test("--column chooses the keys of a table, and the error without it says so") {
            val table = file("event,user_id\n" + "click,1001\nview,1002\n".repeat(4))
            command("replay --count-only --column USER_ID", table).out shouldBe "keys: 8\ndistinct: 2\n"
            command("replay --count-only", table) shouldBe Outcome(
                1,
                "",
                "error: $table, line 9: \"view,1002\" has more than one column; choose one with --column NAME or " +
                    "--column N: the columns are \"event\", \"user_id\"\n",
            )
        }

        test("- is standard input") {
            val original = System.`in`
            System.setIn(gzip("id\n1\n1\n".toByteArray()).inputStream())
            try {
                command("replay --count-only -") shouldBe
                    Outcome(0, "keys: 2\ndistinct: 1\n", "standard input, line 1: skipped the title or header \"id\"\n")
            } finally {
                System.setIn(original)
            }
        }

        test("an empty file is counted and not raced") {
            command("replay", file("")).run { status to out } shouldBe (0 to "keys: 0\ndistinct: 0\n")
        }

        test("a bad key, a missing file and a directory each fail in one line") {
            val rounded = file("1\n1.2E+18")
            val causes = mapOf(rounded to "line 2", folder.resolve("no") to "not exist", folder to "directory")
            for ((path, cause) in causes) {
                val outcome = command("replay", path)
                (outcome.status to outcome.out) shouldBe (1 to "")
                outcome.err.trim().lines().single() shouldContain cause
            }
        }

        test("a replay measures speed and memory, and says why it leaves a peer out") {
            val keys = file((-500..1500).joinToString("\n"))
            val outcome = command("replay --forks 1 --seconds 0.01 --contenders robinhood,bookkeeper", keys)
            outcome.status shouldBe 0
            outcome.out shouldStartWith "keys: 2001\ndistinct: 2001\n"
            outcome.out shouldContain "BookKeeper ConcurrentLongHashSet is left out: it cannot hold negative keys"
            outcome.out shouldContain Regex("(?s)M keys/s.*RobinHoodLongSet +\\d.*bytes a key.*RobinHoodLongSet +\\d")
        }

        test("a race saves its figures and a chart, and weighs a set as its layout predicts") {
            val results = folder.resolve("new/results")
            val outcome = command("race --rows cache,small --contenders jdk --forks 2 --seconds 0.01 --out", results)
            outcome.status shouldBe 0
            outcome.err shouldContain Regex("(?s)\\[2/3] cache.*\\[3/3] small")
            outcome.out shouldContain results.resolve("race.png").path
            ImageIO.read(results.resolve("race.png")).width shouldBeGreaterThan 0
            val lines = results.resolve("race.csv").readLines()
            lines shouldHaveSize 3
            lines[1] shouldContain Regex("M ops/s(,[0-9.]+){3},2,")
            // 100 nodes of 32 bytes, 100 boxes of 16 or 24, a table of 256 references, and the map itself.
            lines.last().split(",")[4].toDouble().shouldBeBetween(5800.0, 6900.0, 0.0)
        }

        test("the paper's grid is saved as it goes, resumes, and refuses figures that were measured otherwise") {
            val results = folder.resolve("paper")
            val grid = "paper --slots 65536 --loads 60 --updates 10 --threads 1 --seconds 0.01 --contenders paper"
            command("$grid --out", results).status shouldBe 0
            val first = results.resolve("results.csv").readLines()
            val (load, probes, bytes) = first.last().split(",").slice(7..9).map(String::toDouble)
            load.shouldBeBetween(59.0, 61.0, 0.0)
            probes.shouldBeBetween(1.6, 1.9, 0.0)
            bytes.shouldBeBetween(12.0, 15.0, 0.0)

            command("$grid,limit --out", results).err shouldContain Regex("(?s)resuming: 1 of 2.*\\[1/1] limit")
            results.resolve("results.csv").readLines().dropLast(1) shouldBe first
            results.resolve("report.html").readText() shouldContain Regex("<svg.*one random read.*<td>1\\.\\d\\d</td>")

            val refused = command("$grid --drift --out", results)
            refused.status shouldBe 1
            refused.err shouldContain "line 2 was measured with drift of 'false'"
        }

        test("a race fails at once if it cannot save") {
            command("race --out", file("")).run { status to out } shouldBe (1 to "")
        }

        test("a race fails with the JVM's own words if a fork does not start") {
            val outcome = command("race --rows empty --jvm-arg=-XX:+NoSuchFlag --out", folder)
            outcome.status shouldBe 1
            outcome.err shouldContain "NoSuchFlag"
        }

        test("jmh fails if a benchmark throws, or if none matches") {
            val log = folder.resolve("jmh.log")
            command("jmh -f 0 Mixed -p load=101 -o", log).status shouldBe 1
            log.readText() shouldContain "load must be a percentage: 101"
            command("jmh NoSuchBenchmark -o", log).err shouldContain "no benchmark matches"
        }

        test("jmh passes parameters through to the benchmarks") {
            val log = folder.resolve("jmh.log")
            command("jmh Growth Slowest -f 0 -wi 0 -i 1 -p keys=5000 -p contender=ROBINHOOD -o", log).status shouldBe 0
            log.readText() shouldContain Regex("SlowestAddBenchmark.grow:reading +ROBINHOOD +5000")
        }
    })
