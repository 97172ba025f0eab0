import org.jspecify.annotations.NullMarked;

/** A Robin Hood hash set under a lock that is elided in software. */
@NullMarked
module dev.sherwood.elided {
    requires transitive dev.sherwood.robinhood;
    requires static com.fasterxml.jackson.annotation;
    requires static transitive org.jspecify;

    exports dev.sherwood.elided;
}
