module example.index {
    requires dev.sherwood.elided;
    requires dev.sherwood.robinhood;
}
