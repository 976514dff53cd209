package io.rotorstream.cli.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.broker.EmbeddedBroker;
import io.rotorstream.cli.upgrade.Installation.Kept;
import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.fleet.AlarmSetting;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.fleet.FleetFile;
import io.rotorstream.formats.fleet.Source;
import io.rotorstream.formats.fleet.TextSettings;
import io.rotorstream.formats.fleet.Unit;
import io.rotorstream.formats.kafka.Topics;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.simulator.Channel;
import io.rotorstream.simulator.GridEvent;
import io.rotorstream.simulator.Scenario;
import io.rotorstream.simulator.SensorEvent;
import io.rotorstream.simulator.Simulation;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Makes the fixtures of one format anew from this release: see docs/upgrading.md. At the savepoint G1 is out of step, G2
 * has an alarm standing and a revision behind it, a frame of G3 waits, G4 has a revision ahead and a recording under way,
 * and G5 is retired.
 */
@EnabledIfSystemProperty(named = FixtureMaker.FORMAT, matches = "\\d+", disabledReason = "It writes into the sources.")
class FixtureMaker {
    static final String FORMAT = "rotorstream.fixtures";

    private static final int RATE = 25;
    private static final long SAVEPOINT_US = 4_000_000;
    private static final long END_US = 7_600_000;

    @TempDir
    Path scratch;

    @Test
    void make() throws Exception {
        Path fixture = Installation.fixtures().resolve(System.getProperty(FORMAT));
        FileUtils.deleteDirectory(fixture.toFile());
        Files.createDirectories(fixture);
        try (var broker = EmbeddedBroker.start()) {
            var site = Installation.on(broker, System.getProperty(FORMAT));
            Topics topics = site.topics();
            applyFleet(site, fixture.resolve("fleet.yaml"));
            List<Frame> frames = frames();
            List<Kept> first = records(topics, frames, 0, SAVEPOINT_US);
            first.add(new Kept(topics.frames(), "G1", "not Avro".getBytes(UTF_8)));
            site.send(first);
            Path checkpoints = scratch.resolve("checkpoints");
            // With all output committed beforehand, the savepoint holds no transaction that only this broker knows.
            site.runUntil(first.size() - 1, checkpoints, 1);
            try (var savepoints = Files.newDirectoryStream(checkpoints, "savepoint-*")) {
                Installation.copy(savepoints.iterator().next(), fixture.resolve("savepoint"));
            }
            acknowledgeAndShelve(site);
            List<Kept> before =
                    site.read(Stream.concat(topics.all().stream(), Stream.of(topics.fleet(), topics.console()))
                            .toArray(String[]::new));
            Installation.save(before, fixture.resolve("before.tsv.gz"));

            List<Kept> second = records(topics, frames, SAVEPOINT_US, END_US);
            site.send(second);
            site.runUntil(first.size() + second.size(), checkpoints, 1);
            Set<ByteBuffer> old =
                    before.stream().map(each -> ByteBuffer.wrap(each.value())).collect(Collectors.toSet());
            List<Kept> after = site.read(topics.all().toArray(String[]::new));
            after.removeIf(each -> old.contains(ByteBuffer.wrap(each.value())));
            Installation.save(after, fixture.resolve("after.tsv.gz"));
        }
    }

    private static Scenario scenario() {
        return Scenario.twoArea(5, 60).framesPerSecond(RATE);
    }

    private static void applyFleet(Installation site, Path file) throws IOException {
        List<Unit> units = new ArrayList<>();
        for (Generator generator : scenario().start().generators()) {
            Source source = Source.channels("UNIT " + generator.id(), List.of("V1"), List.of("IA", "IB", "IC"))
                    .withStream(URI.create("tcp://pdc.example:4712"), 7);
            // The pauses between the parts of a test are no fault of the stream's.
            units.add(new Unit(generator.withAlarms(Map.of("data_gap", new AlarmSetting(false, 1, 0, 0, 0))), source));
        }
        apply(site, file, units, "--note=The first fleet");
        units.remove(4);
        apply(site, file, units, "--from=0");
        units.set(
                1,
                new Unit(
                        units.get(1).generator().withNoise(new SensorNoise(0.003, 0.003, 0.05, 0.02)),
                        units.get(1).source()));
        apply(site, file, units, "--from=1");
        units.set(
                3,
                new Unit(
                        units.get(3).generator().withFilter(FilterKind.CKF),
                        units.get(3).source()));
        apply(site, file, units, "--from=7");
    }

    private static void apply(Installation site, Path file, List<Unit> units, String option) throws IOException {
        Files.writeString(file, FleetFile.format(new Fleet(units, TextSettings.NONE, List.of())));
        site.succeed("fleet", "apply", file, "--yes", option);
    }

    /** The others come from a grid without G1's slip, in which another release's estimates can be held to these. */
    private static List<Frame> frames() {
        Simulation slipping =
                scenario().with(new GridEvent.TorqueSurge(3, 3.4, "G1", 1.5)).start();
        Simulation calm = scenario()
                .with(new SensorEvent.Bias(3.5, 4.2, "G2", Channel.VOLTAGE, -0.3))
                .start();
        List<Frame> frames = new ArrayList<>();
        for (int n = 0; n < RATE * END_US / 1_000_000; n++) {
            List<Frame> live = new ArrayList<>(calm.next().subList(0, 4));
            live.set(0, slipping.next().get(0));
            live.forEach(frame -> frame.setHistorical(false));
            if (Math.abs(live.get(3).getTimeUs() - SAVEPOINT_US) < 1_000_000) {
                live.add(Frame.newBuilder(live.get(3)).setHistorical(true).build());
            }
            if (n == RATE * SAVEPOINT_US / 1_000_000 - 2) {
                live.remove(2);
            }
            frames.addAll(live);
        }
        return frames;
    }

    private static List<Kept> records(Topics topics, List<Frame> frames, long fromUs, long toUs) {
        RecordCodec<Frame> codec = RecordCodec.frames();
        return frames.stream()
                .filter(frame -> fromUs <= frame.getTimeUs() && frame.getTimeUs() < toUs)
                .map(frame -> new Kept(topics.frames(), frame.getGenerator(), codec.encode(frame)))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static void acknowledgeAndShelve(Installation site) throws Exception {
        Alarm slip =
                Installation.decode(
                                site.read(site.topics().alarms()), site.topics().alarms(), RecordCodec.alarms())
                        .stream()
                        .filter(alarm -> alarm.getKind().equals("out_of_step"))
                        .findFirst()
                        .orElseThrow();
        try (var console = site.start("console", "--port=0")) {
            URI api = Installation.apiOf(console);
            for (String act : List.of("acknowledge", "shelve", "unshelve")) {
                var request = HttpRequest.newBuilder(api.resolve(act))
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(
                                "{\"ids\": [\"" + slip.getId() + "\"], \"seconds\": 60}"));
                assertThat(HttpClient.newHttpClient()
                                .send(request.build(), HttpResponse.BodyHandlers.ofString())
                                .body())
                        .contains("\"changed\":1");
            }
        }
    }
}
