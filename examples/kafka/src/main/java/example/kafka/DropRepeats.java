package example.kafka;

import java.util.function.Function;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Sends each record where its verdict says. A record's key is its id. */
final class DropRepeats implements Processor<String, byte[], String, byte[]> {
    private final Function<StateStore, Judge> judgeOf;
    private ProcessorContext<String, byte[]> context;
    private Judge judge;

    DropRepeats(Function<StateStore, Judge> judgeOf) {
        this.judgeOf = judgeOf;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        this.context = context;
        judge = judgeOf.apply(context.getStateStore(Application.STORE));
    }

    @Override
    public void process(Record<String, byte[]> event) {
        boolean trusted = event.key() != null && event.timestamp() <= context.currentSystemTimeMs() + Rules.LEAD;
        Verdict verdict = trusted ? judge.judge(event.key(), event.timestamp()) : Verdict.UNKNOWN;
        if (verdict != Verdict.REPEAT) {
            context.forward(event, verdict == Verdict.PASS ? Application.PASSED : Application.UNKNOWN);
        }
    }
}
