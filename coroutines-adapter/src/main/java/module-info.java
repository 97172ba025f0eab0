/** Suspending bulk operations, flows and Kotlin operators for Sherwood's sets and maps. */
module dev.sherwood.coroutines {
    requires transitive dev.sherwood.robinhood;
    requires transitive kotlin.stdlib;
    requires transitive kotlinx.coroutines.core;

    exports dev.sherwood.coroutines;
}
