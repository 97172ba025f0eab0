package example.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import dev.sherwood.robinhood.ConcurrentLongSet;
import dev.sherwood.robinhood.RobinHoodLongSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Rows are partitioned by id, so equal ids meet in one partition and a set there gives an exact answer. Each answer is
 * checked against Spark's own, and both are timed.
 */
public final class Main {
    private static final int PARTITIONS = 8;
    private static final int ROUNDS = 3;

    private Main() {}

    public static void main(String[] args) {
        long rows = Long.parseLong(args[0]);
        SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .config("spark.sql.shuffle.partitions", PARTITIONS)
                .config("spark.sql.warehouse.dir", "target/warehouse")
                .getOrCreate();
        try {
            // Ids repeat about four times, and those of the second table cover a quarter of them.
            Dataset<Long> events = ids(spark, rows, "xxhash64(pmod(xxhash64(id), " + (rows / 4 + 1) + "))");
            Dataset<Long> known = ids(spark, rows / 16, "xxhash64(id)");
            for (int round = 1; round <= ROUNDS; round++) {
                System.out.println("round " + round + " on " + rows + " rows");
                compare(
                        "distinct count",
                        () -> countDistinct(events),
                        () -> events.distinct().count());
                compare(
                        "anti-join",
                        () -> digest(antiJoin(events, known).toDF("id")),
                        () -> digest(events.join(known, "id", "left_anti").distinct()));
            }
        } finally {
            spark.stop();
        }
    }

    private static Dataset<Long> ids(SparkSession spark, long rows, String formula) {
        return spark.range(rows).select(expr(formula).as("id")).as(Encoders.LONG());
    }

    private static long countDistinct(Dataset<Long> ids) {
        MapPartitionsFunction<Long, Long> count = partition -> {
            Batches seen = new Batches();
            partition.forEachRemaining(seen::add);
            return List.of(seen.toSet().size()).iterator();
        };
        return ids.repartition(PARTITIONS, col("id")).mapPartitions(count, Encoders.LONG()).collectAsList().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    /** The distinct ids of the first table that the second lacks. */
    private static Dataset<Long> antiJoin(Dataset<Long> wanted, Dataset<Long> unwanted) {
        return wanted.select(col("id"), lit(true))
                .union(unwanted.select(col("id"), lit(false)))
                .repartition(PARTITIONS, col("id"))
                .mapPartitions((MapPartitionsFunction<Row, Long>) Main::difference, Encoders.LONG());
    }

    private static Iterator<Long> difference(Iterator<Row> partition) {
        Batches wanted = new Batches();
        Batches unwanted = new Batches();
        partition.forEachRemaining(row -> (row.getBoolean(1) ? wanted : unwanted).add(row.getLong(0)));
        ConcurrentLongSet ids = wanted.toSet();
        ids.removeAll(unwanted.toSet());
        return ids.longIterator();
    }

    /** Fills a set in batches, which are large enough to be merged into it. */
    private static final class Batches {
        private final ConcurrentLongSet set = new RobinHoodLongSet();
        private final long[] batch = new long[1 << 20];
        private int size;

        void add(long id) {
            batch[size++] = id;
            if (size == batch.length) {
                toSet();
            }
        }

        ConcurrentLongSet toSet() {
            set.addAll(batch, 0, size);
            size = 0;
            return set;
        }
    }

    /** The number of ids and a checksum of them, which does not depend on their order. */
    private static String digest(Dataset<Row> ids) {
        return ids.agg(expr("count(*)"), expr("bit_xor(id)")).first().mkString(" ids, checksum ");
    }

    private static void compare(String job, Supplier<Object> withSets, Supplier<Object> withSpark) {
        long start = System.nanoTime();
        Object ours = withSets.get();
        long middle = System.nanoTime();
        Object theirs = withSpark.get();
        long end = System.nanoTime();
        if (!ours.equals(theirs)) {
            throw new IllegalStateException(job + ": the sets give " + ours + ", but Spark gives " + theirs);
        }
        System.out.printf(
                "  %s: %s; %.1f s with sets, %.1f s with Spark alone%n",
                job, ours, (middle - start) / 1e9, (end - middle) / 1e9);
    }
}
