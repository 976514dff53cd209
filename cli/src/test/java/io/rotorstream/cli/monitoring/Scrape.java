package io.rotorstream.cli.monitoring;

import io.rotorstream.cli.Invocation;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Asks a monitor. An answer is the status, a space and the body. */
public final class Scrape {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private Scrape() {}

    public static String of(Invocation command, String path) throws IOException, InterruptedException {
        return get(command.err().replaceFirst("(?s).*Metrics are at (\\S+)/metrics.*", "$1") + path);
    }

    static String get(String address) throws IOException, InterruptedException {
        var answer =
                HTTP.send(HttpRequest.newBuilder(URI.create(address)).build(), HttpResponse.BodyHandlers.ofString());
        return answer.statusCode() + " " + answer.body();
    }
}
