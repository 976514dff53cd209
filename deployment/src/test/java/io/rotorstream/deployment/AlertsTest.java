package io.rotorstream.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertsTest {
    @TempDir
    Path folder;

    @Test
    void promtoolAcceptsTheConfigurationAndItsRules() throws IOException {
        assertThat(promtool("prometheus.yaml", "check", "config"))
                .contains(Alerts.rules().size() + " rules found");
    }

    @Test
    void theRulesPassTheirOwnTests() throws IOException {
        assertThat(promtool("alerts-test.yaml", "test", "rules")).contains("SUCCESS");
    }

    @Test
    void everyAlertFiresInATestAndLeadsToASectionOfTheRunbookThatNamesIt() throws IOException {
        String tests = Files.readString(Alerts.FOLDER.resolve("alerts-test.yaml"));
        List<String> sections = List.of(
                Files.readString(Project.ROOT.resolve("docs/runbook.md")).split("\n## ", -1));

        assertThat(Alerts.rules()).isNotEmpty().allSatisfy(rule -> {
            String name = rule.get("alert").asText();
            assertThat(tests).contains("'{alertname=\"" + name + "\"");
            assertThat(sections.stream()
                            .filter(section -> section.contains("`" + name + "`"))
                            .map(AlertsTest::linkTo))
                    .as(name)
                    .contains(rule.at("/annotations/runbook").asText());
        });
    }

    @Test
    void aSeriesThatIsNotEmittedIsNoticed() throws IOException {
        String scrape = Alerts.JOBS_OWN + "latency_ms_le_total{le=\"+Inf\"} 1\n";

        assertThat(Alerts.missingFrom(scrape, Alerts.JOBS_OWN + "latency")).hasSize(2);
    }

    private static String linkTo(String section) {
        String title = section.lines().findFirst().orElseThrow();
        return "docs/runbook.md#" + title.toLowerCase(Locale.ROOT).replace(' ', '-');
    }

    private String promtool(String file, String... words) throws IOException {
        List<String> command = new ArrayList<>(List.of(Project.program("promtool")));
        command.addAll(List.of(words));
        command.add(Alerts.FOLDER.resolve(file).toString());
        return Program.start(folder, Map.of(), command).result();
    }
}
