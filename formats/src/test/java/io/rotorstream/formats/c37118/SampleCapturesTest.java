package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.recording.SharedSamples.micros;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.rotorstream.formats.c37118.Configuration.AnalogChannel;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.c37118.Configuration.Pmu;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.InputFile;
import io.rotorstream.formats.recording.SharedSamples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class SampleCapturesTest {
    @TestFactory
    Stream<DynamicTest> everySampleReadsAsWiresharkReadsIt() throws IOException {
        return SharedSamples.each("c37118", SampleCapturesTest::check);
    }

    private static void check(Path file, JsonNode expected) {
        JsonNode stream = expected.get("streams").get(0);
        Checker checker = new Checker(stream);
        try (Capture capture = new Capture(new InputFile(file), name -> checker, checker::warning)) {
            while (capture.advance()) {
                assertThat(checker.troubles).isEmpty();
            }
        }
        // One capture was cut within a frame.
        assertThat(checker.troubles).isSubsetOf("92 bytes skipped");
        assertThat(checker.frames).isEqualTo(stream.get("data_frames").asInt());
        checker.checkBlocks(stream.get("last"));
        assertThat(checker.stats).hasSize(stream.get("stat_word_counts").size());
        checker.stats.forEach((word, count) -> assertThat(count)
                .isEqualTo(stream.get("stat_word_counts").get(word).asInt()));

        assertThat(Contents.of(file, checker::warning).devices())
                .hasSize(stream.get("pmus").size())
                .allSatisfy(device -> {
                    assertThat(device.timeline().firstUs())
                            .isEqualTo(micros(stream.get("first_utc").asText()));
                    assertThat(device.timeline().lastUs())
                            .isEqualTo(micros(stream.get("last_utc").asText()));
                    assertThat(device.timeline().gaps())
                            .hasSize(stream.get("gaps").asInt());
                    assertThat(device.timeline().repeats()).isZero();
                });
    }

    private static final class Checker implements Capture.Connection, DataStream.Receiver {
        final List<String> troubles = new ArrayList<>();
        final Map<String, Integer> stats = new HashMap<>();
        int frames;
        private final JsonNode expected;
        private final DataStream stream = new DataStream(this);
        private List<PmuBlock> blocks;

        Checker(JsonNode expected) {
            this.expected = expected;
        }

        @Override
        public void configured(Configuration configuration, List<PmuBlock> filled) {
            blocks = filled;
            assertThat(configuration.streamId())
                    .isEqualTo(expected.get("stream_id").asInt());
            assertThat(configuration.timeBase())
                    .isEqualTo(expected.get("time_base").asInt());
            assertThat(configuration.dataRate()).isEqualTo(expected.get("rate").asInt());
            for (int i = 0; i < expected.get("pmus").size(); i++) {
                checkPmu(configuration.pmus().get(i), expected.get("pmus").get(i));
            }
        }

        private static void checkPmu(Pmu pmu, JsonNode want) {
            assertThat(pmu.station()).isEqualTo(want.get("station").asText());
            assertThat(pmu.id()).isEqualTo(want.get("id").asInt());
            assertThat(pmu.nominalHz()).isEqualTo(want.get("nominal_hz").asInt());
            assertThat(pmu.digitalWords()).isEqualTo(want.get("digital_words").asInt());
            assertThat(pmu.phasors().stream().map(PhasorChannel::name))
                    .isEqualTo(want.get("phasors").findValuesAsText("name"));
            assertThat(pmu.phasors().stream().map(phasor -> phasor.current() ? "A" : "V"))
                    .isEqualTo(want.get("phasors").findValuesAsText("unit"));
            assertThat(pmu.analogs().stream().map(AnalogChannel::name))
                    .isEqualTo(want.get("analogs")
                            .valueStream()
                            .map(JsonNode::asText)
                            .toList());
        }

        @Override
        public void data(long timeUs, int timeFlags) {
            if (frames++ == 0) {
                checkBlocks(expected.get("first"));
            }
            blocks.forEach(block -> stats.merge("0x%04x".formatted(block.stat()), 1, Integer::sum));
        }

        void checkBlocks(JsonNode wanted) {
            for (int i = 0; i < wanted.size(); i++) {
                PmuBlock block = blocks.get(i);
                JsonNode want = wanted.get(i);
                for (JsonNode phasor : want.get("phasors")) {
                    int index = phasor.get("index").asInt();
                    assertClose(block.magnitude(index), phasor.get("magnitude"));
                    assertClose(Math.toDegrees(block.angle(index)), phasor.get("angle_deg"));
                }
                assertClose(block.frequencyHz(), want.get("frequency_hz"));
                assertClose(block.rocof(), want.get("rocof_hz_s"));
                assertThat(block.isIdle()).isEqualTo(want.get("frequency_hz").asDouble() == 65.536);
                for (int k = 0; k < want.path("analogs").size(); k++) {
                    assertClose(block.analog(k), want.get("analogs").get(k));
                }
                for (int k = 0; k < want.path("digitals").size(); k++) {
                    assertThat(block.digital(k))
                            .isEqualTo(
                                    Integer.decode(want.get("digitals").get(k).asText()));
                }
            }
        }

        private static void assertClose(double actual, JsonNode want) {
            assertThat(actual).isCloseTo(want.asDouble(), within(Math.max(1e-3, 1e-6 * Math.abs(want.asDouble()))));
        }

        @Override
        public void accept(Message message) {
            stream.accept(message);
        }

        @Override
        public void finish() {
            stream.finish();
        }

        @Override
        public void skipped(long bytes) {
            troubles.add(bytes + " bytes skipped");
        }

        @Override
        public void unreadable(Message message, String reason) {
            troubles.add(reason);
        }

        @Override
        public void warning(String message) {
            troubles.add(message);
        }
    }
}
