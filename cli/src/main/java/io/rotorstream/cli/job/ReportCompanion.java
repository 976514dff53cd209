package io.rotorstream.cli.job;

import io.rotorstream.console.report.ReplayReport;
import io.rotorstream.jobs.Replay;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.Rejection;
import java.io.IOException;
import java.nio.file.Path;

/** Joins the report to the job, neither of which knows the other. */
record ReportCompanion(ReplayReport report) implements Replay.Companion {
    @Override
    public void estimate(Estimate estimate) throws IOException {
        report.add(estimate);
    }

    @Override
    public void alarm(Alarm alarm) {
        report.add(alarm);
    }

    @Override
    public void rejection(Rejection rejection) {
        report.add(rejection);
    }

    @Override
    public void writeInto(Path directory) throws IOException {
        report.write(directory.resolve("report.html"));
    }
}
