package dev.sherwood.benchmarks.contenders

/** What the harness and the reports know of a contender. Each family of contenders is an enum that implements it. */
public interface Entrant {
    /** The value of the benchmarks' `contender` parameter. */
    public val name: String

    /** The class that is measured. */
    public val label: String

    /** Whose it is. */
    public val role: Role

    /** The name on the command line, in charts and in CSV files. */
    public val id: String get() = name.lowercase()
}

/** Whose a contender is. The JDK's is a peer too, with a ratio of its own. A control is there to explain a figure. */
public enum class Role(internal val isPeer: Boolean) { OURS(false), JDK(true), PEER(true), CONTROL(false) }
