module example.ingest {
    requires dev.sherwood.coroutines;
}
