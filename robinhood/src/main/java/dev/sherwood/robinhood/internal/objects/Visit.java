package dev.sherwood.robinhood.internal.objects;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A time during which a {@link Flight}'s function is on one thread's stack. A plain function makes one visit. A
 * suspending one makes a visit each time that it is resumed.
 *
 * <p>Invariant: <b>the function cannot go on from a visit while a call above it on the stack blocks.</b> So if that
 * call waited for the flight, it would wait for ever.
 */
public final class Visit {
    private static final ThreadLocal<List<Visit>> STACK = ThreadLocal.withInitial(ArrayList::new);

    /** For the coroutines adapter, on the visit's own thread. */
    public @Nullable Object watch;

    private final Flight flight;
    private volatile boolean hasEnded;

    private Visit(Flight flight) {
        this.flight = flight;
    }

    public static Visit begin(Flight flight) {
        Visit visit = new Visit(flight);
        // kotlinx.coroutines forgets to end a visit if a dispatcher runs tasks inline. Such visits must not pile up.
        STACK.get().removeIf(Visit::isOver);
        STACK.get().add(visit);
        return visit;
    }

    /** The calling thread's earliest visit of a flight, or of one that the flight's function has begun. */
    public static @Nullable Visit of(Flight flight) {
        for (Visit visit : STACK.get()) {
            if (!visit.hasEnded && visit.flight.isWithin(flight)) {
                return visit;
            }
        }
        return null;
    }

    /** kotlinx.coroutines may call this twice, or late and on another thread, whose visits must then stay. */
    public void end() {
        hasEnded = true;
        List<Visit> stack = STACK.get();
        while (stack.contains(this)) {
            stack.remove(stack.size() - 1);
        }
    }

    public boolean isOver() {
        return hasEnded || flight.hasEndedWithAllOuter();
    }
}
