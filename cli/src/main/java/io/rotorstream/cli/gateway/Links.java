package io.rotorstream.cli.gateway;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.schemas.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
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
    private final List<Link> links = new CopyOnWriteArrayList<>();
    private final LongAdder unreadable = new LongAdder();

    void open(List<Endpoint> endpoints, Timing timing, Consumer<Frame> frames, Terminal terminal) {
        List<Dialer> dialers = new ArrayList<>();
        for (Endpoint endpoint : endpoints) {
            var journal = new Journal(terminal, endpoint.address().toString());
            var destination = new Intake.Destination(frames, unreadable, journal);
            if (endpoint.isListening()) {
                var listener = new Listener(endpoint, destination);
                listener.bind(timing, loops.next());
                links.add(listener);
            } else {
                dialers.add(new Dialer(endpoint, timing, loops.next(), resolver, destination));
            }
        }
        links.addAll(dialers);
        dialers.forEach(Dialer::dial);
    }

    int size() {
        return links.size();
    }

    long streaming() {
        return links.stream().filter(Link::isStreaming).count();
    }

    /** Messages that came and gave no frames. A run of damaged bytes counts as one. */
    long unreadable() {
        return unreadable.sum();
    }

    /** Returns once no more frames will come. */
    void hangUp() {
        links.forEach(Link::close);
        links.clear();
    }

    @Override
    public void close() {
        hangUp();
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
        resolver.shutdownNow();
    }
}
