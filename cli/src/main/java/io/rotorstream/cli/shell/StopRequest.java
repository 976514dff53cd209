package io.rotorstream.cli.shell;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The user's wish that a command should finish its work and end: Ctrl-C, SIGTERM or a closed terminal. */
public final class StopRequest {
    private static final int INTERRUPTED = 130;

    private final CountDownLatch requested = new CountDownLatch(1);
    private final boolean fromSignals;

    private StopRequest(boolean fromSignals) {
        this.fromSignals = fromSignals;
    }

    static StopRequest fromSignals() {
        return new StopRequest(true);
    }

    /** One that is made only by {@link #request}. */
    public static StopRequest manual() {
        return new StopRequest(false);
    }

    public void request() {
        requested.countDown();
    }

    public boolean isRequested() {
        return requested.getCount() == 0;
    }

    /** Sleeps for the given time or until a stop is requested, and says whether one was. */
    public boolean await(Duration time) throws InterruptedException {
        return requested.await(time.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** As {@link #await}, until {@link System#nanoTime} reaches the given value. */
    public boolean awaitUntil(long nanoTime) throws InterruptedException {
        return await(Duration.ofNanos(nanoTime - System.nanoTime()));
    }

    /**
     * A shutdown hook would not do: Flink's own hooks would run beside it and delete the files of the job that is being
     * drained. {@code sun.misc.Signal} is exported for this use, but javac warns of it in a way that cannot be
     * suppressed, hence the reflection.
     */
    void listen() {
        if (!fromSignals) {
            return;
        }
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Runnable onSignal = this::onSignal;
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(onSignal);
            Object handler =
                    MethodHandleProxies.asInterfaceInstance(handlerType, MethodHandles.dropArguments(run, 0, signal));
            for (String name : List.of("INT", "TERM", "HUP")) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException e) {
            // Windows has no HUP, and -Xrs reserves all three. Such a signal keeps its usual effect.
        }
    }

    private void onSignal() {
        if (isRequested()) {
            System.exit(INTERRUPTED);
        }
        request();
    }
}
