package example.kafka;

/** Tells the repeats of one partition from its other events. */
@FunctionalInterface
public interface Judge {
    /** Judges an event, and remembers it if it passes. */
    Verdict judge(String id, long time);
}
