package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.c37118.Device.START_US;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import io.rotorstream.formats.c37118.Configuration.AnalogChannel;
import io.rotorstream.formats.c37118.Configuration.Format;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.c37118.Configuration.Pmu;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the encoder to an independent reader: Wireshark's dissector, run on a capture file. */
class WiresharkTest {
    private static final int DISSECTED_UDP_PORT = 4713;
    private static final Pattern PHASOR =
            Pattern.compile("Phasor #\\d: \"(?:V1|I1) *\", +([-\\d.]+)[VA] \\D+?([-\\d.]+)");

    /** A configuration and a data message for each number format, the same by CFG-3, and then the commands. */
    private static List<String> packets;

    @BeforeAll
    static void dissect(@TempDir Path folder) throws IOException, InterruptedException {
        List<byte[]> messages = new ArrayList<>();
        for (int bits = 0; bits < 16; bits++) {
            Format format = Format.of(bits);
            Device device = device(format, format.floatPhasors() ? 1 : 0.75, 0);
            messages.addAll(List.of(device.cfg2(), device.data(1)));
        }
        Device scaled = device(Format.of(1), 0.75, 0.25);
        messages.addAll(List.of(scaled.encoder.configuration3(START_US).get(0), scaled.data(1)));
        for (Command command : Command.values()) {
            messages.add(MessageEncoder.command(7, command, START_US));
        }
        Path file = Files.write(
                folder.resolve("encoded.pcap"),
                Packets.pcap(messages.stream()
                        .map(message -> Packets.ip4(Packets.UDP, Packets.udp(DISSECTED_UDP_PORT, message)))
                        .toList()));
        packets = List.of(tshark(file).split("\n\n"));
        assertThat(packets).hasSameSizeAs(messages);
    }

    private static Device device(Format format, double scale, double angleOffset) {
        List<PhasorChannel> phasors = List.of(
                new PhasorChannel("V1", false, scale, angleOffset), new PhasorChannel("I1", true, scale, angleOffset));
        Device device =
                new Device(7, new Pmu("UNIT", 41, format, phasors, List.of(AnalogChannel.unscaled("EFD")), 1, 60, 3));
        device.block.setPhasor(0, 12_000, Math.toRadians(150)).setPhasor(1, 21_000, Math.toRadians(-20));
        device.block.setAnalog(0, -321).setStat(Stat.CLOCK_LOST);
        return device;
    }

    private static String tshark(Path file) throws IOException, InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder("tshark", "-n", "-r", file.toString(), "-O", "synphasor")
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            return abort("tshark is not installed");
        }
        String text = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).isZero();
        return text;
    }

    @Test
    void everyMessageIsWellFormed() {
        assertThat(packets)
                .allSatisfy(packet -> assertThat(packet)
                        .contains("Checksum Status: Good", "(Stream source ID): 7", "Mar 14, 2026 09:26:53")
                        .doesNotContain("Malformed"));
    }

    @Test
    void configurationsAreUnderstood() {
        for (int i = 0; i <= 32; i += 2) {
            assertThat(packets.get(i))
                    .contains("Configuration Frame " + (i < 32 ? 2 : 3), "UNIT", "(Data source ID): 41", "EFD")
                    .contains("16777215", "60Hz", "Configuration change count: 3", "50 frame(s) per second");
        }
    }

    @Test
    void dataHaveTheValuesThatWereEncoded() {
        for (int i = 1; i <= 33; i += 2) {
            String packet = packets.get(i);
            List<MatchResult> phasors = PHASOR.matcher(packet).results().toList();
            assertThat(phasors).as(packet).hasSize(2);
            assertThat(Double.parseDouble(phasors.get(0).group(1))).as(packet).isCloseTo(12_000, within(0.75));
            assertThat(Double.parseDouble(phasors.get(0).group(2))).as(packet).isCloseTo(150, within(0.01));
            assertThat(Double.parseDouble(phasors.get(1).group(1))).as(packet).isCloseTo(21_000, within(0.75));
            assertThat(Double.parseDouble(phasors.get(1).group(2))).as(packet).isCloseTo(-20, within(0.01));
            assertThat(packet).contains("60.025", "-0.25", "-321", "Synchronization lost", "(raw): 335544");
        }
    }

    @Test
    void commandsAreUnderstood() {
        List<String> names = List.of("transmission off", "transmission on", "HDR", "CFG-1", "CFG-2", "CFG-3");
        for (int i = 0; i < names.size(); i++) {
            assertThat(packets.get(34 + i)).contains("Command Frame", names.get(i));
        }
    }
}
