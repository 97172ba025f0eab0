package example.ledger;

import dev.sherwood.kcas.KCas;
import dev.sherwood.kcas.KCasLongArray;
import java.util.stream.IntStream;

/** Accounts that are never overdrawn, and whose total no reader ever sees change. Nothing in it locks. */
public final class Ledger {
    private final KCasLongArray balances;

    public Ledger(long... openingBalances) {
        balances = new KCasLongArray(openingBalances);
    }

    public long balance(int account) {
        return balances.get(account);
    }

    /** Moves money, unless the payer has too little. */
    public boolean transfer(int from, int to, long amount) {
        if (amount < 0) {
            throw new IllegalArgumentException("amount must not be negative, but is " + amount);
        }
        return KCas.compute(tx -> {
            if (tx.get(balances, from) < amount) {
                return false;
            }
            tx.set(balances, from, tx.get(balances, from) - amount);
            tx.set(balances, to, Math.addExact(tx.get(balances, to), amount));
            return true;
        });
    }

    /** Every balance, as of one moment. It retries when one changes, so it suits a small or quiet ledger. */
    public long[] statement() {
        return balances.snapshot(IntStream.range(0, balances.length()).toArray());
    }
}
