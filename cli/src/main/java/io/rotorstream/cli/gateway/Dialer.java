package io.rotorstream.cli.gateway;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link Session} open with a device that takes commands, over TCP or UDP. Its state is its event loop's. */
@SuppressWarnings("FutureReturnValueIgnored") // Each attempt ends in ended(), whatever fails.
final class Dialer implements Link, Session.Observer {
    private static final String DOWN = "down";

    private final Endpoint endpoint;
    private final Roster roster;
    private final Timing timing;
    private final EventLoop loop;
    private final Executor resolver;
    private final Intake.Destination destination;
    private final Journal journal;
    private @Nullable Session session;
    private int failures;
    private boolean skipConfiguration3;
    private boolean closed;
    private volatile boolean streaming;

    Dialer(
            Endpoint endpoint,
            Roster roster,
            Timing timing,
            EventLoop loop,
            Executor resolver,
            Intake.Destination destination) {
        this.endpoint = endpoint;
        this.roster = roster;
        this.timing = timing;
        this.loop = loop;
        this.resolver = resolver;
        this.destination = destination;
        this.journal = destination.journal();
    }

    /** The name is looked up elsewhere, so that a slow name server holds up no other device's frames. */
    void dial() {
        resolver.execute(() -> {
            try {
                InetSocketAddress address = endpoint.resolve();
                loop.execute(() -> connect(address));
            } catch (UnknownHostException e) {
                loop.execute(() -> ended(String.valueOf(e.getMessage()), false));
            }
        });
    }

    private void connect(InetSocketAddress address) {
        if (closed) {
            return;
        }
        Bootstrap bootstrap =
                endpoint.isTcp() ? new Bootstrap().channel(NioSocketChannel.class) : Datagrams.bootstrap();
        var intake =
                new Intake("IDCODE " + endpoint.streamId(), roster, destination, (unit, cause) -> journal.warn(cause));
        session = new Session(endpoint.streamId(), timing, !skipConfiguration3, intake, this);
        ChannelFuture connecting = bootstrap
                .group(loop)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int)
                        timing.timeout().toMillis())
                .handler(session)
                .connect(address);
        connecting.addListener(attempt -> {
            if (!attempt.isSuccess()) {
                ended(Session.reasonOf(attempt.cause()), false);
            }
        });
    }

    @Override
    public void streaming() {
        streaming = true;
        failures = 0;
        journal.mended(DOWN, "receiving data");
    }

    @Override
    public void ended(String reason, boolean hungUpOnConfiguration3) {
        streaming = false;
        session = null;
        skipConfiguration3 = hungUpOnConfiguration3;
        if (!closed) {
            journal.warn(DOWN, reason + "; trying again");
            loop.schedule(this::dial, Timing.retryAfter(failures++).toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public boolean isStreaming() {
        return streaming;
    }

    @Override
    public void close() {
        loop.submit(() -> {
                    closed = true;
                    if (session != null) {
                        session.hangUp("stopping");
                    }
                })
                .syncUninterruptibly();
    }
}
