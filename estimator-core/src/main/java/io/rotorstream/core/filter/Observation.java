package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;

/** One frame's measurements beside their course: where each would be had nothing happened since the last frame. */
final class Observation {
    /** A departure of more root-mean-squares than this is a jump. */
    private static final double JUMP = 4;
    /** And of more than this a leap, which noise never makes. */
    private static final double LEAP = 6;

    private static final double AGITATION_SECONDS = 0.25;

    final double[] measured;
    final double[] course;
    double seconds;
    /** Sets of sensors, as bits. */
    int missing;

    int jumped;
    int leapt;

    private final Layout layout;
    private final double[] squaredDepartures;

    Observation(Layout layout) {
        this.layout = layout;
        measured = new double[layout.measurements()];
        course = new double[layout.measurements()];
        squaredDepartures = new double[layout.sensors()];
    }

    void take(DynamicModel model, Belief belief, double[] measurements, double elapsed) {
        seconds = elapsed;
        System.arraycopy(measurements, 0, measured, 0, measured.length);
        System.arraycopy(belief.course, 0, course, 0, course.length);
        model.extrapolate(belief.mean, seconds, course);
        missing = 0;
        jumped = 0;
        leapt = 0;
        for (int s = 0; s < layout.sensors(); s++) {
            for (int m = layout.first(s); m < layout.end(s); m++) {
                if (Double.isNaN(measured[m])) {
                    missing |= 1 << s;
                }
                if (Double.isNaN(course[m])) {
                    course[m] = Double.isNaN(measured[m]) ? 0 : measured[m];
                }
            }
            squaredDepartures[s] = has(missing, s) ? 0 : squaredDistance(s, measured, course);
            double usual = Math.max(belief.agitation[s], belief.noiseVariance[s]);
            jumped |= squaredDepartures[s] > JUMP * JUMP * usual ? 1 << s : 0;
            leapt |= squaredDepartures[s] > LEAP * LEAP * usual ? 1 << s : 0;
        }
    }

    double squaredDistance(int sensor, double[] some, double[] others) {
        double sum = 0;
        for (int m = layout.first(sensor); m < layout.end(sensor); m++) {
            sum += (some[m] - others[m]) * (some[m] - others[m]);
        }
        return sum;
    }

    /** Writes each measurement, or its course where the sensor is left out. */
    void fill(int leftOut, double[] values) {
        for (int s = 0; s < layout.sensors(); s++) {
            for (int m = layout.first(s); m < layout.end(s); m++) {
                values[m] = has(leftOut, s) ? course[m] : measured[m];
            }
        }
    }

    /** Learns how restless the sensors in use are. One jump counts for little, so that the next is still seen. */
    void learnAgitation(Belief belief, int leftOut) {
        double weight = Math.min(0.25, seconds / AGITATION_SECONDS);
        for (int s = 0; s < layout.sensors(); s++) {
            if (!has(leftOut, s)) {
                double most = JUMP * JUMP * Math.max(belief.agitation[s], belief.noiseVariance[s]);
                double seen =
                        Math.min(most, squaredDepartures[s] / layout.sensor(s).size());
                belief.agitation[s] += weight * (seen - belief.agitation[s]);
            }
        }
    }

    static boolean has(int sensors, int sensor) {
        return (sensors >> sensor & 1) != 0;
    }
}
