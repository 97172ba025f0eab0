package example.kafka;

import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Sends each record where its verdict says. A record's key is its id. */
final class DropRepeats implements Processor<byte[], byte[], byte[], byte[]> {
    /** What stands for bytes that are not UTF-8. Different ids would become one. */
    private static final String NOT_TEXT = "\uFFFD";

    private final Function<StateStore, Judge> judgeOf;
    private ProcessorContext<byte[], byte[]> context;
    private Judge judge;

    DropRepeats(Function<StateStore, Judge> judgeOf) {
        this.judgeOf = judgeOf;
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
        this.context = context;
        judge = judgeOf.apply(context.getStateStore(Application.STORE));
    }

    @Override
    public void process(Record<byte[], byte[]> event) {
        String id = event.key() == null ? NOT_TEXT : new String(event.key(), StandardCharsets.UTF_8);
        boolean trusted = !id.contains(NOT_TEXT) && event.timestamp() <= context.currentSystemTimeMs() + Rules.LEAD;
        Verdict verdict = trusted ? judge.judge(id, event.timestamp()) : Verdict.UNKNOWN;
        if (verdict != Verdict.REPEAT) {
            context.forward(event, verdict == Verdict.PASS ? Application.PASSED : Application.UNKNOWN);
        }
    }
}
