package io.rotorstream.core.tracking;

import io.rotorstream.core.filter.Belief;
import io.rotorstream.core.filter.Filter;
import io.rotorstream.core.model.Layout;

/** The scratch space that trackers of one filter and layout share. */
final class Workspace {
    final Filter filter;
    final Screening frame = new Screening();
    final StateEstimate estimate;
    final Belief forecast;
    final double[] point;
    final double[] direction;
    final double[] measurements;

    Workspace(Filter filter, Layout layout, StateEstimate estimate) {
        this.estimate = estimate;
        this.filter = filter;
        forecast = new Belief(layout, new double[layout.sensors()]);
        point = new double[layout.pointSize()];
        direction = new double[layout.pointSize()];
        measurements = new double[layout.measurements()];
    }
}
