package io.rotorstream.cli.monitoring;

import io.rotorstream.cli.shell.Terminal;
import io.rotorstream.formats.BadInputException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs unattended. Use as a picocli mixin. */
public final class MonitoringOptions {
    private static final String LOOPBACK = "127.0.0.1";

    @Option(
            names = "--metrics-port",
            paramLabel = "PORT",
            description = "Serve /metrics for Prometheus, and /health. 0 takes any port that is free.")
    @Nullable
    Integer port;

    @Option(
            names = "--metrics-host",
            paramLabel = "ADDRESS",
            description = "Where to serve them. Default: " + LOOPBACK + ".")
    @Nullable
    String host;

    /** Takes the port, if one was asked for. */
    public Monitor listen(Terminal terminal) throws IOException {
        var monitor = new Monitor();
        if (port == null) {
            if (host != null) {
                throw new BadInputException("--metrics-host needs --metrics-port.");
            }
        } else if (port < 0 || port > 0xFFFF) {
            throw new BadInputException("--metrics-port takes 0 to 65535, not " + port + ".");
        } else {
            terminal.note("Metrics are at " + monitor.listen(host == null ? LOOPBACK : host, port) + "/metrics");
        }
        return monitor;
    }
}
