package io.rotorstream.core.model;

import io.rotorstream.core.model.Sensor.Role;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model's states and sensors. Measurements are ordered as the sensors are: by {@link Role}, so inputs come first. */
public final class Layout {
    /** A set of sensors is the bits of an int. */
    private static final int MOST_SENSORS = 31;

    private final State[] states;
    private final Sensor[] sensors;
    private final int[] firsts;
    private final int transitionInputs;
    private final int sharedInputs;
    private final int inputs;

    public Layout(List<State> states, List<Sensor> sensors) {
        if (sensors.size() > MOST_SENSORS) {
            throw new IllegalArgumentException("a model has at most " + MOST_SENSORS + " sensors; group them");
        }
        this.states = states.toArray(State[]::new);
        this.sensors = sensors.toArray(Sensor[]::new);
        firsts = new int[sensors.size() + 1];
        for (int s = 0; s < sensors.size(); s++) {
            if (s > 0 && sensors.get(s).role().compareTo(sensors.get(s - 1).role()) < 0) {
                throw new IllegalArgumentException("sensor " + sensors.get(s).name() + " is out of the order of roles");
            }
            firsts[s + 1] = firsts[s] + sensors.get(s).size();
        }
        transitionInputs = count(Role.TRANSITION_INPUT);
        sharedInputs = count(Role.SHARED_INPUT);
        inputs = measurements() - count(Role.OUTPUT);
    }

    private int count(Role role) {
        int count = 0;
        for (Sensor sensor : sensors) {
            count += sensor.role() == role ? sensor.size() : 0;
        }
        return count;
    }

    public int states() {
        return states.length;
    }

    public State state(int index) {
        return states[index];
    }

    public int sensors() {
        return sensors.length;
    }

    public Sensor sensor(int index) {
        return sensors[index];
    }

    /** The sensor that reads a state directly, or -1. */
    public int sensorOf(int state) {
        for (int s = 0; s < sensors.length; s++) {
            if (sensors[s].state() == state) {
                return s;
            }
        }
        return -1;
    }

    /** The index of a sensor's first measurement. */
    public int first(int sensor) {
        return firsts[sensor];
    }

    /** One past the index of a sensor's last measurement. */
    public int end(int sensor) {
        return firsts[sensor + 1];
    }

    /** Also the index of the first shared input. */
    public int transitionInputs() {
        return transitionInputs;
    }

    public int sharedInputs() {
        return sharedInputs;
    }

    /** Inputs of all three kinds; also the index of the first output. */
    public int inputs() {
        return inputs;
    }

    public int outputs() {
        return measurements() - inputs;
    }

    public int measurements() {
        return firsts[sensors.length];
    }

    /** The length of a point: states, then shared inputs. */
    public int pointSize() {
        return states.length + sharedInputs;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Layout layout
                && Arrays.equals(states, layout.states)
                && Arrays.equals(sensors, layout.sensors);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(states) + Arrays.hashCode(sensors);
    }
}
