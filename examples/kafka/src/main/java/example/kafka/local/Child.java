package example.kafka.local;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Runs a main class until the parent process ends. Even a parent that is killed closes its child's input. */
public final class Child {
    private Child() {}

    public static void main(String[] args) {
        Thread watcher = new Thread(Child::haltWithParent, "parent-watcher");
        watcher.setDaemon(true);
        watcher.start();
        try {
            Object rest = Arrays.copyOfRange(args, 1, args.length);
            Class.forName(args[0]).getMethod("main", String[].class).invoke(null, rest);
        } catch (ReflectiveOperationException e) {
            e.printStackTrace();
            Runtime.getRuntime().halt(1);
        }
    }

    private static void haltWithParent() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            e.printStackTrace();
        }
        Runtime.getRuntime().halt(1);
    }
}
