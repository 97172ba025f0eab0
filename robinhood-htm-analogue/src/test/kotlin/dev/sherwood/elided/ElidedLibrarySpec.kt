package dev.sherwood.elided

import dev.sherwood.robinhood.suite.LibrarySuite
import dev.sherwood.robinhood.suite.Storable

class ElidedLibrarySpec :
    LibrarySuite<ElidedLongSet>(
        Storable("elided-set", ElidedLongSet::class.java, ::ElidedLongSet, { add(it) }, { remove(it) }, { toArray() }),
    )
