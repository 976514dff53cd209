package io.rotorstream.simulator.pmu;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.c37118.Configuration;
import io.rotorstream.formats.c37118.Configuration.Format;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.c37118.Configuration.Pmu;
import io.rotorstream.formats.c37118.PmuBlock;
import io.rotorstream.formats.c37118.Stat;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.Source;
import io.rotorstream.formats.fleet.TextSettings;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.schemas.Frame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A fleet's frames as C37.118 streams: a PMU for each generator, in volts and amperes, a hundred to a concentrator. */
public final class Concentrators implements AutoCloseable {
    private static final int PMUS_PER_STREAM = 100;
    private static final int TIME_BASE = 1_000_000;
    private static final int MAX_PORT = 0xFFFF;
    private static final String VOLTAGE = "V1";
    private static final String CURRENT = "I1";

    private record Stream(PmuServer server, List<PmuBlock> blocks) {}

    private record Meter(Generator generator, PmuBlock block) {
        void show(Frame frame) {
            double volts = 1e3 * generator.kv() / Math.sqrt(3);
            double amperes = 1e6 * generator.mva() / (3 * volts);
            block.setStat(frame.getClockUnlocked() ? Stat.CLOCK_LOST : 0)
                    .setPhasor(0, volts * frame.getVPu(), frame.getVRad())
                    .setPhasor(1, amperes * frame.getIPu(), frame.getIRad())
                    .setFrequency(frame.getFreqHz(), Double.NaN);
        }
    }

    private final List<Stream> streams = new ArrayList<>();
    private final Map<String, Meter> meters = new HashMap<>();
    private final List<Unit> units = new ArrayList<>();

    private Concentrators() {}

    /** The streams take the ports from the given one on, or free ones if it is 0. */
    public static Concentrators serve(List<Generator> generators, PmuServer.Protocol protocol, int firstPort) {
        int lastFirstPort = MAX_PORT - (generators.size() - 1) / PMUS_PER_STREAM;
        if (firstPort < 0 || firstPort > lastFirstPort) {
            throw new BadInputException("The port must be from 0 to " + lastFirstPort + ", not " + firstPort + ".");
        }
        var all = new Concentrators();
        try {
            for (int from = 0; from < generators.size(); from += PMUS_PER_STREAM) {
                List<Generator> some = generators.subList(from, Math.min(generators.size(), from + PMUS_PER_STREAM));
                all.addStream(some, protocol, firstPort == 0 ? 0 : firstPort + all.streams.size());
            }
            return all;
        } catch (RuntimeException e) {
            all.close();
            throw e;
        }
    }

    private void addStream(List<Generator> generators, PmuServer.Protocol protocol, int port) {
        List<Pmu> pmus = new ArrayList<>();
        List<PmuBlock> blocks = new ArrayList<>();
        for (Generator generator : generators) {
            var pmu = new Pmu(
                    generator.id(),
                    meters.size() + 1,
                    Format.POLAR_FLOAT,
                    List.of(PhasorChannel.volts(VOLTAGE), PhasorChannel.amperes(CURRENT)),
                    List.of(),
                    0,
                    (int) generator.frequencyHz(),
                    0);
            var block = new PmuBlock(pmu);
            pmus.add(pmu);
            blocks.add(block);
            meters.put(generator.id(), new Meter(generator, block));
        }
        int streamId = streams.size() + 1;
        int rate = (int) generators.get(0).framesPerSecond();
        var server = new PmuServer(new Configuration(streamId, TIME_BASE, rate, pmus), protocol, port);
        streams.add(new Stream(server, blocks));
        for (Generator generator : generators) {
            Source source = Source.channels(generator.id(), List.of(VOLTAGE), List.of(CURRENT));
            units.add(new Unit(generator, source.withStream(server.address(), streamId)));
        }
    }

    /** The generators, with the sources by which a gateway finds them here. */
    public Fleet fleet() {
        return new Fleet(units, TextSettings.NONE, List.of());
    }

    /** Sends one instant. A generator without a frame is marked invalid, as a concentrator marks a PMU that is late. */
    public void send(long timeUs, List<Frame> frames) {
        meters.values().forEach(meter -> meter.block().setStat(Stat.INVALID));
        for (Frame frame : frames) {
            Objects.requireNonNull(meters.get(frame.getGenerator()), "not one of the fleet")
                    .show(frame);
        }
        streams.forEach(stream -> stream.server().send(timeUs, stream.blocks()));
    }

    @Override
    public void close() {
        streams.forEach(stream -> stream.server().close());
    }
}
