package io.rotorstream.simulator.pmu;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.c37118.Command;
import io.rotorstream.formats.c37118.Configuration;
import io.rotorstream.formats.c37118.Message;
import io.rotorstream.formats.c37118.MessageEncoder;
import io.rotorstream.formats.c37118.MessageSplitter;
import io.rotorstream.formats.c37118.PmuBlock;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * One stream, served on loopback to any number of clients. It answers the commands that are addressed to it with CFG-2
 * or CFG-3, and sends data to the clients that have said start. Like a real device, it waits for no slow client.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A client that cannot be written to is dropped.
public final class PmuServer implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(2 << 20, 4 << 20);

    /** What carries both the commands and the data. */
    public enum Protocol {
        TCP,
        UDP
    }

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final Map<InetSocketAddress, Client> clients = new HashMap<>();
    private final int streamId;
    private final MessageEncoder encoder;
    private final URI address;

    /** Port 0 takes a free one. */
    public PmuServer(Configuration configuration, Protocol protocol, int port) {
        streamId = configuration.streamId();
        encoder = new MessageEncoder(configuration);
        ChannelFuture binding = protocol == Protocol.TCP
                ? new ServerBootstrap()
                        .group(loop)
                        .channel(NioServerSocketChannel.class)
                        .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, BACKLOG)
                        .childHandler(new Receiver())
                        .bind(HOST, port)
                : new Bootstrap()
                        .group(loop)
                        .channel(NioDatagramChannel.class)
                        .handler(new Receiver())
                        .bind(HOST, port);
        if (!binding.awaitUninterruptibly().isSuccess()) {
            close();
            throw new BadInputException(
                    "Cannot listen on port " + port + ": " + binding.cause().getMessage());
        }
        int bound = ((InetSocketAddress) binding.channel().localAddress()).getPort();
        address = URI.create(protocol.name().toLowerCase(Locale.ROOT) + "://" + HOST + ":" + bound);
    }

    /** As a fleet file gives it. */
    public URI address() {
        return address;
    }

    /** Sends one data message, with a block for each PMU of the configuration. The blocks may be reused afterwards. */
    public void send(long timeUs, List<PmuBlock> blocks) {
        byte[] message = encoder.data(timeUs, blocks);
        loop.execute(() -> List.copyOf(clients.values()).stream()
                .filter(client -> client.started)
                .forEach(client -> client.write(message)));
    }

    @Override
    public void close() {
        loop.submit(() -> {}).syncUninterruptibly();
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @ChannelHandler.Sharable
    private final class Receiver extends SimpleChannelInboundHandler<Object> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, Object received) {
            Channel channel = context.channel();
            if (received instanceof DatagramPacket packet) {
                read(channel, packet.sender(), packet.content());
            } else {
                read(channel, (InetSocketAddress) channel.remoteAddress(), (ByteBuf) received);
            }
        }

        private void read(Channel channel, InetSocketAddress peer, ByteBuf bytes) {
            clients.computeIfAbsent(peer, unused -> new Client(channel, peer))
                    .splitter
                    .feed(bytes.nioBuffer());
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            clients.values().removeIf(client -> client.channel.equals(context.channel()));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (!(context.channel() instanceof DatagramChannel)) {
                context.close();
            }
        }
    }

    private final class Client {
        final Channel channel;
        final InetSocketAddress peer;
        final MessageSplitter splitter = new MessageSplitter(this::receive);
        boolean started;

        Client(Channel channel, InetSocketAddress peer) {
            this.channel = channel;
            this.peer = peer;
        }

        void receive(Message message) {
            if (message.streamId() == streamId) {
                Command.in(message).ifPresent(this::obey);
            }
        }

        void obey(Command command) {
            long nowUs = TimeUnit.MILLISECONDS.toMicros(System.currentTimeMillis());
            switch (command) {
                case START -> started = true;
                case STOP -> started = false;
                case SEND_CONFIGURATION_2 -> write(encoder.configuration2(nowUs));
                case SEND_CONFIGURATION_3 -> encoder.configuration3(nowUs).forEach(this::write);
                case SEND_HEADER, SEND_CONFIGURATION_1 -> {}
            }
        }

        void write(byte[] message) {
            ByteBuf bytes = Unpooled.wrappedBuffer(message);
            if (channel instanceof DatagramChannel) {
                channel.writeAndFlush(new DatagramPacket(bytes, peer));
            } else if (channel.isWritable()) {
                channel.writeAndFlush(bytes);
            } else {
                channel.close();
            }
        }
    }
}
