package io.rotorstream.formats.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rotorstream.core.alarm.AlarmKind;
import io.rotorstream.core.fleet.AlarmSetting;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.formats.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlarmKeysTest {
    private static Fleet fleetWith(String ownAlarms) {
        return FleetFile.parse("fleet.yaml", """
                defaults:
                  frequency_hz: 60
                  model: genrou
                  mva: 900
                  kv: 20
                  parameters: {H: 6.5, D: 0, Ra: 0, Xd: 1.8, Xq: 1.7, Xdp: 0.3, Xqp: 0.55, Xdpp: 0.25, Xqpp: 0.25,
                               Xl: 0.06, Td0p: 8, Tq0p: 0.4, Td0pp: 0.03, Tq0pp: 0.05, S10: 0, S12: 0}
                  alarms:
                    speed_deviation: {limit: 0.004, on_delay: 1}
                generators:
                  - id: G1
                  - id: G2
                    alarms: %s
                """.formatted(ownAlarms));
    }

    @Test
    void aGeneratorsKeysLieOverTheFleetsAndThoseOverTheDefaults() {
        Fleet fleet = fleetWith("{speed_deviation: {on_delay: 9}, poor_damping: {enabled: false}}");
        Generator first = fleet.generators().get(0);
        Generator second = fleet.generators().get(1);
        assertThat(AlarmKind.SPEED_DEVIATION.settingOf(first)).isEqualTo(new AlarmSetting(true, 0.004, 0.2, 1, 5));
        assertThat(AlarmKind.SPEED_DEVIATION.settingOf(second)).isEqualTo(new AlarmSetting(true, 0.004, 0.2, 9, 5));
        assertThat(AlarmKind.POOR_DAMPING.settingOf(first)).isEqualTo(AlarmKind.POOR_DAMPING.defaults());
        assertThat(AlarmKind.POOR_DAMPING.settingOf(second).enabled()).isFalse();
        assertThat(FleetFile.parse("again", FleetFile.format(fleet)).generators())
                .isEqualTo(fleet.generators());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {poor_damping: {limit: 3}}     | a damping ratio, but is 3
            {data_gap: {off_delay: -1}}    | off_delay must be from 0
            {out_of_step: {deadband: 20}}  | a share of the limit
            {out_of_stp: {limit: 200}}     | out_of_step
            {data_gap: {ondelay: 2}}       | on_delay
            """)
    void aMistakeIsNamedWithItsLine(String alarms, String words) {
        assertThatThrownBy(() -> fleetWith(alarms))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("13", "G2", words);
    }
}
