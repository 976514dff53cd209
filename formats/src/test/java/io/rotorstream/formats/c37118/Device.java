package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.recording.SourcedFleet.BASE_AMPS;
import static io.rotorstream.formats.recording.SourcedFleet.BASE_VOLTS;

import io.rotorstream.formats.c37118.Configuration.Format;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.c37118.Configuration.Pmu;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** One PMU at 50 frames a second. It reads 1.02 pu at 0.5 rad on each voltage and 0.8 pu at 0.2 rad on each current. */
final class Device {
    static final long START_US = Instant.parse("2026-03-14T09:26:53Z").toEpochMilli() * 1000;
    static final String SOURCE = "pmu: UNIT, voltage: V1, current: I1";

    final Configuration configuration;
    final MessageEncoder encoder;
    final PmuBlock block;

    Device(int streamId, Pmu pmu) {
        configuration = new Configuration(streamId, 0xFFFFFF, 50, List.of(pmu));
        encoder = new MessageEncoder(configuration);
        block = new PmuBlock(pmu).setFrequency(60.025, -0.25);
        for (int i = 0; i < pmu.phasors().size(); i++) {
            boolean current = pmu.phasors().get(i).current();
            block.setPhasor(i, current ? 0.8 * BASE_AMPS : 1.02 * BASE_VOLTS, current ? 0.2 : 0.5);
        }
    }

    static Device plain() {
        return with(Format.POLAR_FLOAT, PhasorChannel.volts("V1"), PhasorChannel.amperes("I1"));
    }

    static Device with(Format format, PhasorChannel... phasors) {
        return new Device(7, new Pmu("UNIT", 41, format, List.of(phasors), List.of(), 1, 60, 0));
    }

    static long timeOf(int frame) {
        return START_US + 20_000L * frame;
    }

    static List<Long> timesOf(int from, int to) {
        return IntStream.range(from, to).mapToObj(Device::timeOf).toList();
    }

    byte[] cfg2() {
        return encoder.configuration2(START_US);
    }

    byte[] data(int frame) {
        return encoder.data(timeOf(frame), List.of(block));
    }

    byte[] data(int from, int to) {
        return join(IntStream.range(from, to).mapToObj(this::data).toArray(byte[][]::new));
    }

    /** A data message with any SOC and FRACSEC. */
    byte[] stamped(long second, int fracsec) {
        ByteBuffer body = new Message(data(0)).body();
        return MessageEncoder.message(MessageType.DATA, configuration.streamId(), second, fracsec, body);
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            all.writeBytes(part);
        }
        return all.toByteArray();
    }
}
