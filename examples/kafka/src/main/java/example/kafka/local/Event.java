package example.kafka.local;

/** A record of the input. Its number is its value, and tells it from other events with its id. */
public record Event(int number, int partition, String id, long time) {}
