package dev.sherwood.benchmarks

/** The [full] depth of a test where `sherwood.everyRace` is set, as in CI, and otherwise the [plain] one. */
internal fun <T> depth(plain: T, full: T): T = if (java.lang.Boolean.getBoolean("sherwood.everyRace")) full else plain
