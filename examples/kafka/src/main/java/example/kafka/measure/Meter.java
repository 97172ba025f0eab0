package example.kafka.measure;

import example.kafka.Judge;
import example.kafka.Verdict;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** Times one store's restore and its calls. Read the fields once {@link #judged} has opened. */
final class Meter implements StateRestoreListener {
    final CountDownLatch judged = new CountDownLatch(1);

    long restoreNanos;
    long restoredHeap;
    long warmAt;
    long storeNanos;
    int events;
    int passed;

    private final int expectedEvents;
    private long restoreStartedAt;
    private long heapBefore;

    Meter(int expectedEvents) {
        this.expectedEvents = expectedEvents;
    }

    /** Only the second half of a round is timed. The first warms the JIT up. */
    static int timedEvents(int events) {
        return events / 2;
    }

    Judge timing(Judge judge) {
        return (id, time) -> {
            long start = System.nanoTime();
            Verdict verdict = judge.judge(id, time);
            storeNanos += System.nanoTime() - start;
            passed += verdict == Verdict.PASS ? 1 : 0;
            events++;
            if (events == expectedEvents - timedEvents(expectedEvents)) {
                warmAt = System.nanoTime();
                storeNanos = 0;
            }
            if (events == expectedEvents) {
                judged.countDown();
            }
            return verdict;
        };
    }

    @Override
    public void onRestoreStart(TopicPartition changelog, String store, long from, long to) {
        heapBefore = liveHeap();
        restoreStartedAt = System.nanoTime();
    }

    @Override
    public void onBatchRestored(TopicPartition changelog, String store, long end, long records) {}

    @Override
    public void onRestoreEnd(TopicPartition changelog, String store, long records) {
        restoreNanos = System.nanoTime() - restoreStartedAt;
        restoredHeap = liveHeap() - heapBefore;
    }

    private static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
