package dev.sherwood.benchmarks.report

import dev.sherwood.benchmarks.measure.Score

/** A figure or a ratio, with the range that its samples allow. */
internal data class Estimate(val value: Double, val lowest: Double = value, val highest: Double = value) {
    constructor(score: Score) : this(score.median, score.lowest, score.highest)

    val hasRange: Boolean get() = lowest != highest

    /** Whether a ratio cannot be told from one. */
    val includesOne: Boolean get() = 1.0 in lowest..highest

    /** Whether that is because its range is so wide, and not because it is near one. */
    val isTooNoisy: Boolean get() = includesOne && highest > 2 * lowest

    /** The range runs from our lowest sample over their highest, to our highest over their lowest. */
    operator fun div(other: Estimate) = Estimate(value / other.value, lowest / other.highest, highest / other.lowest)
}
