import org.jspecify.annotations.NullMarked;

/** A lock-free multi-word compare-and-swap. */
@NullMarked
module dev.sherwood.kcas {
    requires static transitive org.jspecify;

    exports dev.sherwood.kcas;
    exports dev.sherwood.kcas.internal to
            dev.sherwood.robinhood;
}
