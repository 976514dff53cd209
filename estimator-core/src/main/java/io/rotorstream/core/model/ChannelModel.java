package io.rotorstream.core.model;

import java.util.List;

/** A model whose every measurement is a named channel, and whose states are reported as they are, per unit. */
public interface ChannelModel extends StartableModel {
    /** In the order of the measurements. */
    List<Channel> channels();

    /** What the channels read at an ordinary operating point. */
    double[] ordinaryMeasurements();

    /** Whether these measurements, which hold every needed channel, are those of a unit that is not running. */
    boolean idle(double[] measurements);
}
