module example.ledger {
    requires dev.sherwood.kcas;
}
