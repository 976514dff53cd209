package io.rotorstream.cli.gateway;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.History;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** All of the gateway's sockets, on a few threads. One device's trouble touches no other. */
final class Links implements AutoCloseable {
    private final EventLoopGroup loops = new MultiThreadIoEventLoopGroup(
            Math.max(1, Runtime.getRuntime().availableProcessors() / 2), NioIoHandler.newFactory());
    private final ExecutorService resolver = Executors.newCachedThreadPool(new DefaultThreadFactory("resolver", true));
    private final Map<Endpoint, Open> links = new ConcurrentHashMap<>();
    private final LongAdder unreadable = new LongAdder();

    private record Open(Link link, Roster roster) {}

    /**
     * Makes these the open sockets. One that stays is not disturbed, whichever of its generators change.
     *
     * @param refusals is told of each port that cannot be listened at, which the next call tries again
     */
    void keep(
            Map<Endpoint, List<History<Unit>>> endpoints,
            Timing timing,
            Consumer<Frame> frames,
            Terminal terminal,
            Consumer<String> refusals) {
        for (Endpoint endpoint : List.copyOf(links.keySet())) {
            if (!endpoints.containsKey(endpoint)) {
                Objects.requireNonNull(links.remove(endpoint)).link().close();
                new Journal(terminal, endpoint.address().toString()).note("closed, since the fleet no longer needs it");
            }
        }
        List<Dialer> dialers = new ArrayList<>();
        endpoints.forEach((endpoint, histories) -> {
            Open open = links.get(endpoint);
            Roster roster = open == null ? new Roster() : open.roster();
            roster.revise(histories);
            if (open != null) {
                return;
            }
            var journal = new Journal(terminal, endpoint.address().toString());
            var destination = new Intake.Destination(frames, unreadable, journal);
            if (endpoint.isListening()) {
                try {
                    var listener = new Listener(endpoint, roster, destination);
                    listener.bind(timing, loops.next());
                    links.put(endpoint, new Open(listener, roster));
                } catch (BadInputException e) {
                    refusals.accept(String.valueOf(e.getMessage()));
                }
            } else {
                var dialer = new Dialer(endpoint, roster, timing, loops.next(), resolver, destination);
                dialers.add(dialer);
                links.put(endpoint, new Open(dialer, roster));
            }
        });
        dialers.forEach(Dialer::dial);
    }

    int size() {
        return links.size();
    }

    long streaming() {
        return links.values().stream().filter(open -> open.link().isStreaming()).count();
    }

    /** Messages that came and gave no frames. A run of damaged bytes counts as one. */
    long unreadable() {
        return unreadable.sum();
    }

    /** Returns once no more frames will come. */
    void hangUp() {
        links.values().forEach(open -> open.link().close());
        links.clear();
    }

    @Override
    public void close() {
        hangUp();
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
        resolver.shutdownNow();
    }
}
