package io.rotorstream.cli.gateway;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.schemas.Frame;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A UDP port to which devices send unasked, their configuration about once a minute. Each sender's bytes are read on
 * their own. Its state is its event loop's.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Adding a listener returns the same future.
final class Listener extends SimpleChannelInboundHandler<DatagramPacket> implements Link {
    private static final int MOST_SENDERS = 1024;
    private static final Duration REMEMBERED = Duration.ofMinutes(5);
    private static final String SILENT = "silent";

    private static final class Sender {
        final Intake intake;
        long lastHeard;

        Sender(Intake intake) {
            this.intake = intake;
        }
    }

    private final Endpoint endpoint;
    private final Roster roster;
    private final Intake.Destination destination;
    private final Journal journal;
    private final Map<InetSocketAddress, Sender> senders = new HashMap<>();
    private final Set<String> heard = new HashSet<>();

    /** One sender lacks the generators of all the others, so this is told only of a generator that nobody sends. */
    private final Map<String, String> absences = new HashMap<>();

    private @Nullable Channel channel;
    private volatile boolean streaming;

    Listener(Endpoint endpoint, Roster roster, Intake.Destination destination) {
        this.endpoint = endpoint;
        this.roster = roster;
        this.destination = destination;
        this.journal = destination.journal();
    }

    void bind(Timing timing, EventLoop loop) {
        String refusal = "Cannot listen at " + endpoint.address() + ": ";
        InetSocketAddress address;
        try {
            address = endpoint.resolve();
        } catch (UnknownHostException e) {
            throw new BadInputException(refusal + e.getMessage(), e);
        }
        if (address.getAddress().isMulticastAddress()) {
            throw new BadInputException(refusal + "multicast is not supported");
        }
        ChannelFuture binding =
                Datagrams.bootstrap().group(loop).handler(this).bind(address).awaitUninterruptibly();
        if (!binding.isSuccess()) {
            throw new BadInputException(refusal + binding.cause().getMessage(), binding.cause());
        }
        channel = binding.channel();
        long period = timing.timeout().toNanos();
        Future<?> reviews = loop.scheduleWithFixedDelay(this::review, period, period, TimeUnit.NANOSECONDS);
        binding.channel().closeFuture().addListener(closed -> reviews.cancel(false));
        journal.note("listening");
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
        if (senders.size() == MOST_SENDERS && !senders.containsKey(packet.sender())) {
            journal.warn("more than " + MOST_SENDERS + " devices send here; the others are not heard");
            return;
        }
        Sender sender = senders.computeIfAbsent(packet.sender(), this::newSender);
        sender.lastHeard = System.nanoTime();
        sender.intake.feed(packet.content().nioBuffer());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        journal.warn(Session.reasonOf(cause));
    }

    private Sender newSender(InetSocketAddress address) {
        return new Sender(new Intake(
                "from " + address.getHostString(),
                roster,
                new Intake.Destination(this::pass, destination.unreadable(), journal),
                (unit, cause) -> absences.put(unit.id(), cause)));
    }

    private void pass(Frame frame) {
        heard.add(frame.getGenerator());
        destination.frames().accept(frame);
    }

    private void review() {
        List<String> unheard = roster.at(1000 * System.currentTimeMillis()).stream()
                .map(Unit::id)
                .filter(id -> !heard.contains(id))
                .toList();
        if (!unheard.isEmpty()) {
            journal.warn(SILENT, "no frames for " + String.join(", ", unheard) + ": " + likelyCause(unheard.get(0)));
        } else if (!streaming) {
            journal.mended(SILENT, "receiving data");
        }
        streaming = unheard.isEmpty();
        heard.forEach(absences::remove);
        heard.clear();
        for (var each = senders.values().iterator(); each.hasNext(); ) {
            Sender sender = each.next();
            if (System.nanoTime() - sender.lastHeard > REMEMBERED.toNanos()) {
                sender.intake.finish();
                each.remove();
            }
        }
    }

    private String likelyCause(String generator) {
        return senders.values().stream().allMatch(sender -> sender.intake.isConfigured())
                ? absences.getOrDefault(generator, "nothing is sent")
                : "data are held until their configuration comes, which devices send about once a minute";
    }

    @Override
    public boolean isStreaming() {
        return streaming;
    }

    @Override
    public void close() {
        if (channel != null) {
            channel.close().syncUninterruptibly();
            channel.eventLoop()
                    .submit(() -> senders.values().forEach(sender -> sender.intake.finish()))
                    .syncUninterruptibly();
        }
    }
}
