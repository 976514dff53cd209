package io.rotorstream.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.function.BiConsumer;

/** HTTP on loopback. */
final class Web {
    static final String LOOPBACK = "127.0.0.1";

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private Web() {}

    /** The body. Any status but 200 is thrown. */
    static String get(int port, String path, String... headers) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(), port, path, headers);
    }

    static String post(int port, String path, String json, String... headers) throws IOException, InterruptedException {
        var request = HttpRequest.newBuilder().header("Content-Type", "application/json");
        return send(request.POST(HttpRequest.BodyPublishers.ofString(json)), port, path, headers);
    }

    private static String send(HttpRequest.Builder request, int port, String path, String... headers)
            throws IOException, InterruptedException {
        request.uri(URI.create("http://" + LOOPBACK + ":" + port + path)).timeout(Duration.ofMinutes(1));
        if (headers.length > 0) {
            request.headers(headers);
        }
        var answer = CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() != 200) {
            throw new IOException(path + " answers " + answer.statusCode() + " " + answer.body());
        }
        return answer.body();
    }

    /** A server that hands over each request's path and body, and answers with an empty list. */
    static HttpServer receive(BiConsumer<String, String> taker) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                taker.accept(
                        exchange.getRequestURI().getPath(),
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8));
                exchange.sendResponseHeaders(200, 2);
                exchange.getResponseBody().write("[]".getBytes(UTF_8));
            }
        });
        server.start();
        return server;
    }

    static String addressOf(HttpServer server) {
        return LOOPBACK + ":" + server.getAddress().getPort();
    }
}
