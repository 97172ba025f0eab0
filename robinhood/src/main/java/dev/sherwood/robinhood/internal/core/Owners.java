package dev.sherwood.robinhood.internal.core;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Leads from a collection to its table. The API has no method for that. */
public final class Owners {
    private static final Map<Class<?>, Function<Object, Tree>> TABLES = new ConcurrentHashMap<>();

    private Owners() {}

    /** Each class of collection adds itself, before it makes its first. */
    public static <C> void recognize(Class<C> type, Function<C, Tree> table) {
        TABLES.put(type, collection -> table.apply(type.cast(collection)));
    }

    /** Returns null for a collection that is not Sherwood's. */
    public static @Nullable Tree tableOf(Object collection) {
        Function<Object, Tree> table = TABLES.get(collection.getClass());
        return table == null ? null : table.apply(collection);
    }
}
