package io.rotorstream.cli.gateway;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.Source;
import io.rotorstream.formats.fleet.Unit;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One socket's worth of the fleet.
 *
 * @param streamId the IDCODE that commands are addressed to
 */
record Endpoint(URI address, int streamId, List<Unit> units) {
    private static final int USUAL_STREAM_ID = 1;

    private record Key(URI address, @Nullable Integer streamId) {}

    /** Generators share a connection if they name the same address and stream. A listening port takes any stream. */
    static List<Endpoint> of(Path fleetFile, Fleet fleet, Consumer<String> warnings) {
        Map<Key, List<Unit>> groups = new LinkedHashMap<>();
        List<String> unaddressed = new ArrayList<>();
        for (Unit unit : fleet.units()) {
            URI address = unit.source().address();
            if (address == null) {
                unaddressed.add(unit.id());
            } else if (isListening(address)
                    && unit.source().pmu() == null
                    && unit.source().streamId() == null) {
                throw new BadInputException(
                        fleetFile + ": " + unit.id() + " needs a source.pmu, since any device may send to " + address);
            } else {
                Key key = new Key(
                        address, isListening(address) ? null : unit.source().streamId());
                groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(unit);
            }
        }
        if (groups.isEmpty()) {
            throw new BadInputException(fleetFile
                    + ": no generator says where its PMU is. Give each one, as in source: {address: tcp://HOST:4712}");
        }
        if (!unaddressed.isEmpty()) {
            warnings.accept(fleetFile + ": left out for want of source.address: " + String.join(", ", unaddressed));
        }
        List<Endpoint> endpoints = new ArrayList<>();
        groups.forEach((key, units) -> endpoints.add(new Endpoint(
                key.address(), Objects.requireNonNullElseGet(key.streamId(), () -> likelyStreamId(units)), units)));
        return endpoints;
    }

    /** A PMU on its own numbers its stream as it numbers itself. A wrong id is safe: the device does not answer. */
    private static int likelyStreamId(List<Unit> units) {
        List<String> pmus = units.stream()
                .map(Unit::source)
                .map(Source::pmu)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        return pmus.size() == 1 && pmus.get(0).matches("\\d{1,5}") && Integer.parseInt(pmus.get(0)) <= 0xFFFF
                ? Integer.parseInt(pmus.get(0))
                : USUAL_STREAM_ID;
    }

    private static boolean isListening(URI address) {
        return address.getScheme().equals("udp-listen");
    }

    boolean isListening() {
        return isListening(address);
    }

    boolean isTcp() {
        return address.getScheme().equals("tcp");
    }

    /** Looks the host up anew, which can block. */
    InetSocketAddress resolve() throws UnknownHostException {
        var resolved = new InetSocketAddress(address.getHost(), address.getPort());
        if (resolved.isUnresolved()) {
            throw new UnknownHostException("unknown host");
        }
        return resolved;
    }
}
