module example.dedupe {
    requires dev.sherwood.robinhood;
}
