package io.rotorstream.cli.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.metrics.Metric;
import io.rotorstream.formats.metrics.Vitals;
import io.rotorstream.formats.text.Names;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** Answers {@code /metrics} and {@code /health}. It can listen before there is anything to tell, so a taken port is found early. */
public final class Monitor implements AutoCloseable {
    private static final int MOST_THREADS = 8;
    private static final String TEXT = "text/plain; charset=utf-8";

    private record Answer(int status, String type, String body) {}

    private @Nullable Server server;
    private volatile @Nullable Vitals subject;

    Monitor() {}

    /** Until this is called, the process is reported as starting. */
    public void serve(Vitals vitals) {
        subject = vitals;
    }

    /** Returns the address, without a path. */
    String listen(String host, int port) throws IOException {
        if (new InetSocketAddress(host, port).isUnresolved()) {
            throw new BadInputException("--metrics-host " + Names.quoted(host) + " is no known host.");
        }
        var jetty = new Server(new QueuedThreadPool(MOST_THREADS, 2));
        var http = new HttpConfiguration();
        http.setSendServerVersion(false);
        var connector = new ServerConnector(jetty, 1, 1, new HttpConnectionFactory(http));
        connector.setHost(host);
        connector.setPort(port);
        jetty.addConnector(connector);
        jetty.setHandler(new Handler.Abstract() {
            @Override
            public boolean handle(Request request, Response response, Callback done) {
                Answer answer = answer(request);
                response.setStatus(answer.status());
                response.getHeaders().put(HttpHeader.CONTENT_TYPE, answer.type());
                response.write(true, ByteBuffer.wrap(answer.body().getBytes(UTF_8)), done);
                return true;
            }
        });
        server = jetty;
        try {
            jetty.start();
        } catch (Exception e) {
            close();
            String reason = Objects.requireNonNullElse(e.getCause(), e).getMessage();
            throw new IOException("Cannot serve metrics on port %s of %s: %s.".formatted(port, host, reason), e);
        }
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + connector.getLocalPort();
    }

    private Answer answer(Request request) {
        if (!HttpMethod.GET.is(request.getMethod()) && !HttpMethod.HEAD.is(request.getMethod())) {
            return new Answer(HttpStatus.METHOD_NOT_ALLOWED_405, TEXT, "Use GET here.\n");
        }
        Vitals vitals = subject;
        return switch (Request.getPathInContext(request)) {
            case "/metrics" ->
                new Answer(
                        HttpStatus.OK_200,
                        Metric.CONTENT_TYPE,
                        Metric.expose(vitals == null ? List.of() : vitals.metrics()));
            case "/health" ->
                (vitals == null ? Optional.of("Starting.") : vitals.trouble())
                        .map(trouble -> new Answer(HttpStatus.SERVICE_UNAVAILABLE_503, TEXT, trouble + "\n"))
                        .orElse(new Answer(HttpStatus.OK_200, TEXT, "OK\n"));
            default -> new Answer(HttpStatus.NOT_FOUND_404, TEXT, "There are only /metrics and /health.\n");
        };
    }

    @Override
    public void close() {
        if (server != null) {
            LifeCycle.stop(server);
        }
    }
}
