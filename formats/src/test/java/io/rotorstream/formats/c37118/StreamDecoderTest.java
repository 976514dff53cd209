package io.rotorstream.formats.c37118;

import static io.rotorstream.formats.c37118.Configuration.PhasorChannel.amperes;
import static io.rotorstream.formats.c37118.Configuration.PhasorChannel.volts;
import static io.rotorstream.formats.c37118.Device.START_US;
import static io.rotorstream.formats.c37118.Device.timesOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.rotorstream.formats.c37118.Configuration.Format;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.c37118.Configuration.Pmu;
import io.rotorstream.schemas.Frame;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamDecoderTest {
    private static final long NEW_YEAR = Instant.parse("2017-01-01T00:00:00Z").getEpochSecond();
    private static final int PENDING = 0x10 << 24;
    private static final int OCCURRED = 0x20 << 24;

    private final Device device = Device.plain();
    private final Decoding decoding = new Decoding(Device.SOURCE);

    @Test
    void dataThatComeBeforeTheirConfigurationAreKept() {
        decoding.feed(device.data(0, 30));
        assertThat(decoding.decoder.needsConfiguration()).isTrue();
        decoding.feed(device.cfg2(), device.data(30));
        assertThat(decoding.decoder.needsConfiguration()).isFalse();
        assertThat(decoding.out.times()).isEqualTo(timesOf(0, 31));
    }

    @Test
    void dataAreHeldOnlySoLongAndThenAccountedFor() {
        decoding.feed(device.data(0, 70 * 50));
        assertThat(decoding.out.rejections()).hasSize(4 * 50);
        decoding.decoder.finish();
        assertThat(decoding.out.rejections()).hasSize(70 * 50);
        assertThat(decoding.out.warnings()).singleElement().asString().contains("no configuration");
    }

    @Test
    void cfg1IsNotTakenForTheLayout() {
        ByteBuffer abilities = new Message(device.cfg2()).body();
        decoding.feed(MessageEncoder.message(MessageType.CONFIGURATION_1, 7, 0, 0, abilities), device.data(0));
        assertThat(decoding.decoder.needsConfiguration()).isTrue();
        assertThat(decoding.out.frames()).isEmpty();
    }

    @Test
    void aChangedLengthAsksAgainAndRemapsByName() {
        Device changed = Device.with(Format.POLAR_FLOAT, amperes("I0"), amperes("I1"), volts("V1"));
        decoding.feed(device.cfg2(), device.data(0, 5), changed.data(5, 10));
        assertThat(decoding.decoder.needsConfiguration()).isTrue();
        decoding.feed(changed.cfg2(), changed.data(10));
        assertThat(decoding.out.times()).isEqualTo(timesOf(0, 11));
        assertThat(decoding.out.frames()).allSatisfy(FrameValuesTest::assertUsual);
    }

    @ParameterizedTest(name = "STAT {0} before the change and {1} after")
    @CsvSource({"0, 0x0400", "0x0400, 0"})
    void aSignalledChangeOfTheSameLengthIsNeverReadByTheOldLayout(int before, int after) {
        Device swapped = Device.with(Format.POLAR_FLOAT, amperes("I1"), volts("V1"));
        device.block.setStat(before);
        swapped.block.setStat(after);
        decoding.feed(device.cfg2(), device.data(0, 5), swapped.data(5, 10));
        assertThat(decoding.decoder.needsConfiguration()).isTrue();
        decoding.feed(swapped.cfg2(), swapped.data(10, 20));
        assertThat(decoding.decoder.needsConfiguration()).isFalse();
        assertThat(decoding.out.times()).isEqualTo(timesOf(0, 20));
        assertThat(decoding.out.frames()).allSatisfy(FrameValuesTest::assertUsual);
    }

    @Test
    void aSignalledChangeThatNoConfigurationFollowsLosesNothing() {
        decoding.feed(device.cfg2(), device.data(0));
        device.block.setStat(Stat.CONFIGURATION_CHANGE);
        decoding.feed(device.data(1, 70 * 50));
        assertThat(decoding.out.times()).isEqualTo(timesOf(0, 70 * 50));
        assertThat(decoding.out.warnings()).singleElement().asString().contains("the last one is used");
    }

    @Test
    void junkInAnInvalidBlockSignalsNoChange() {
        decoding.feed(device.cfg2(), device.data(0));
        device.block.setStat(0xFFFF);
        assertThat(decoding.feed(device.data(1)).decoder.needsConfiguration()).isFalse();
    }

    @Test
    void aCfg2OfTheSameRevisionDoesNotReplaceTheRicherCfg3() {
        Device scaled = Device.with(Format.POLAR_FLOAT, new PhasorChannel("V1", false, 100, 0.1), amperes("I1"));
        decoding.feed(scaled.encoder.configuration3(START_US).get(0), device.cfg2(), scaled.data(0));
        FrameValuesTest.assertUsual(decoding.last());
    }

    @Test
    void aCfg3TooLongForOneMessageIsJoinedAndOneWithAHoleIsNot() {
        PhasorChannel[] channels = IntStream.range(0, 2000)
                .mapToObj(i -> i == 1500 ? volts("V1") : amperes(i == 1999 ? "I1" : "spare ".repeat(10) + i))
                .toArray(PhasorChannel[]::new);
        Device large = Device.with(Format.POLAR_FLOAT, channels);
        List<byte[]> fragments = large.encoder.configuration3(START_US);
        assertThat(fragments).hasSize(3);
        decoding.feed(fragments.get(0), fragments.get(2), fragments.get(1), fragments.get(2), large.data(0));
        assertThat(decoding.out.frames()).isEmpty();
        assertThat(decoding.out.warnings()).isNotEmpty().allMatch(warning -> warning.contains("cannot be used"));
        fragments.forEach(decoding::feed);
        FrameValuesTest.assertUsual(decoding.last());
    }

    @Test
    void streamsOnOneConnectionAreKeptApart() {
        List<PhasorChannel> swapped = List.of(amperes("I1"), volts("V1"));
        Device other = new Device(8, new Pmu("OTHER", 42, Format.POLAR_FLOAT, swapped, List.of(), 1, 60, 0));
        Decoding both = new Decoding(Device.SOURCE, "pmu: OTHER")
                .feed(device.cfg2(), other.cfg2(), device.data(0), other.data(0));
        assertThat(both.out.frames())
                .allSatisfy(FrameValuesTest::assertUsual)
                .extracting(Frame::getGenerator)
                .containsExactly("G1", "G2");
    }

    @Test
    void secondsAreUnsignedAndTimesSnapOnlyNearTheGrid() {
        long in2040 = 0x8400_0000L;
        decoding.feed(device.cfg2(), device.stamped(in2040, counts(0.0203)), device.stamped(in2040, counts(0.045)));
        assertThat(decoding.out.times()).containsExactly(in2040 * 1_000_000 + 20_000, in2040 * 1_000_000 + 45_000);
    }

    @Test
    void aNegativeRateIsSecondsPerFrame() {
        Configuration slow = new Configuration(7, 1000, -5, device.configuration.pmus());
        ByteBuffer body = ConfigurationCodec.CFG_2.write(slow);
        assertThat(ConfigurationCodec.CFG_2.read(7, body).framesPerSecond()).isEqualTo(0.2);
    }

    @ParameterizedTest(name = "repeating second {0} from midnight, flagged as occurred: {1}")
    @CsvSource({"0, true", "-1, true", "-1, false"})
    void aLeapSecondKeepsBothSecondsAndEveryStepNearItsTrueLength(int repeated, boolean flagged) {
        decoding.feed(device.cfg2());
        for (int frame = 0; frame < 4 * 50; frame++) {
            int elapsed = frame / 50;
            long second = NEW_YEAR + repeated + elapsed - (elapsed >= 2 ? 2 : 1);
            int flags = elapsed > 2 || (elapsed == 2 && flagged) ? OCCURRED : PENDING;
            decoding.feed(device.stamped(second, flags | counts(frame % 50 / 50.0)));
        }
        List<Long> times = decoding.out.times();
        assertThat(times).hasSize(200);
        assertThat(IntStream.range(1, 200).mapToLong(i -> times.get(i) - times.get(i - 1)))
                .allMatch(step -> step >= 19_980 && step <= 20_000);

        byte[] midway = device.stamped(NEW_YEAR + 500, OCCURRED);
        Decoding reconnected = new Decoding(Device.SOURCE).feed(device.cfg2(), midway);
        assertThat(decoding.feed(midway).last().getTimeUs())
                .isEqualTo(reconnected.last().getTimeUs())
                .isEqualTo((NEW_YEAR + 500) * 1_000_000 + 500_000);
        assertThat(decoding.feed(device.stamped(NEW_YEAR + 1000, OCCURRED))
                        .last()
                        .getTimeUs())
                .isEqualTo((NEW_YEAR + 1000) * 1_000_000);
    }

    @Test
    void aRepeatedSecondWithoutLeapFlagsIsLeftAsStamped() {
        decoding.feed(device.cfg2(), device.data(49), device.data(0));
        assertThat(decoding.last().getTimeUs()).isEqualTo(START_US);
    }

    private static int counts(double seconds) {
        return (int) Math.round(seconds * 0xFFFFFF);
    }
}
