package io.rotorstream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rotorstream.core.fleet.AlarmSetting;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.simulator.Channel;
import io.rotorstream.simulator.GridEvent;
import io.rotorstream.simulator.Scenario;
import io.rotorstream.simulator.SensorEvent;
import io.rotorstream.simulator.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Eight seconds of a disturbed fleet as a bad network and a careless producer deliver them. */
final class MessyStream {
    static final Map<String, Long> REJECTIONS =
            Map.of("duplicate", 40L, "undecodable", 5L, "unknown_generator", 1L, "stray_timestamp", 2L, "late", 1L);

    record Message(double arrivalUs, String key, byte[] value) {}

    final List<Generator> fleet;

    /** Those that must give an estimate, in order of time. */
    final List<Frame> good = new ArrayList<>();

    final List<Message> messages = new ArrayList<>();

    private final RecordCodec<Frame> codec = RecordCodec.frames();

    MessyStream() {
        Simulation simulation = Scenario.twoArea(8, 60)
                .with(
                        new GridEvent.BusFault(1, 1.1, "grid-1", 8, 0.01),
                        new GridEvent.TorqueSurge(3, 3.4, "G5", 1.5),
                        new SensorEvent.Bias(3, 3.5, "G1", Channel.VOLTAGE, -0.3),
                        new SensorEvent.LostFrames(2, 4, "G3", 1),
                        new SensorEvent.LostFrames(0, 8, "G6", 0.05),
                        new SensorEvent.LostFrames(7.9, 7.95, "G7", 1))
                .start();
        // It is published in parts, and a pause between them is no fault of the stream's.
        var noGaps = Map.of("data_gap", new AlarmSetting(false, 1, 0, 0, 0));
        fleet = simulation.generators().stream()
                .map(unit -> unit.withAlarms(noGaps))
                .toList();
        for (int n = 0; n < 480; n++) {
            good.addAll(simulation.next());
        }
        good.forEach(frame -> frame.setHistorical(false));
        Frame late = good.remove(900);
        send(late, 1e6);
        Random random = new Random(1);
        good.forEach(frame -> send(frame, 1e5 * random.nextDouble()));
        for (int n = 0; n < 40; n++) {
            send(good.get(80 * n), 5e5 * random.nextDouble());
        }
        send(Frame.newBuilder(late).setGenerator("G99").build(), 0);
        messages.add(new Message(2e6, "G1", codec.encode(at(good.get(0), 2_114_380_800_000_000L))));
        messages.add(new Message(5e6, "G1", codec.encode(at(good.get(0), Long.MIN_VALUE))));
        byte[] whole = codec.encode(late);
        messages.add(new Message(0, "G1", "not Avro".getBytes(UTF_8)));
        messages.add(new Message(1e6, "G2", null));
        messages.add(new Message(3e6, null, new byte[0]));
        messages.add(new Message(5e6, "G4", Arrays.copyOf(whole, 30)));
        messages.add(new Message(7e6, "G5", Arrays.copyOf(whole, 1_000_000)));
        messages.sort(Comparator.comparingDouble(Message::arrivalUs));
    }

    /** One of so many equal parts, counted from 0. */
    List<Message> part(int index, int parts) {
        return messages.subList(index * messages.size() / parts, (index + 1) * messages.size() / parts);
    }

    private static Frame at(Frame frame, long timeUs) {
        return Frame.newBuilder(frame).setTimeUs(timeUs).build();
    }

    private void send(Frame frame, double delayUs) {
        messages.add(new Message((double) frame.getTimeUs() + delayUs, frame.getGenerator(), codec.encode(frame)));
    }
}
