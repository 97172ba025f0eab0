package example.ledger;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Makes transfers in parallel, with audits among them, each of which must see the same total. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Ledger ledger = new Ledger(1000, 1000, 1000, 1000, 1000);
        long[] totals = IntStream.range(0, 1000)
                .parallel()
                .mapToLong(audit -> {
                    ThreadLocalRandom random = ThreadLocalRandom.current();
                    for (int i = 0; i < 200; i++) {
                        ledger.transfer(random.nextInt(5), random.nextInt(5), random.nextLong(500));
                    }
                    return Arrays.stream(ledger.statement()).sum();
                })
                .distinct()
                .toArray();
        System.out.println("totals seen by 1000 audits: " + Arrays.toString(totals));
        System.out.println("overdraft allowed: " + ledger.transfer(0, 1, 5001));
    }
}
