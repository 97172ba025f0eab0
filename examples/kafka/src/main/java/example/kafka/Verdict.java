package example.kafka;

/** What becomes of an event. */
public enum Verdict {
    PASS,
    REPEAT,

    /** It cannot be judged: its id is missing or too long, or its time is behind the watermark or in the future. */
    UNKNOWN
}
