package io.rotorstream.core.observability;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.CurrentDrivenMachine;
import io.rotorstream.core.machine.Form;
import io.rotorstream.core.machine.MachineEquations;
import io.rotorstream.core.machine.SynchronousMachine;
import io.rotorstream.core.machine.VoltageDrivenMachine;
import io.rotorstream.core.model.Channel;
import io.rotorstream.core.model.ChannelModel;
import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.tracking.StateEstimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The rank test of Mir, Singh and Senroy (eq. 43), for one generator at rest at an ordinary operating point. */
public final class Observability {
    /** What the sensors say of a state. */
    public enum Verdict {
        REVEALED,
        /** No sensor shows it, but it follows from the inputs for as long as the model is right. */
        PREDICTED,
        /** No sensor shows it, and its error grows without bound. */
        HIDDEN
    }

    /**
     * The verdict on one state.
     *
     * @param state its name in estimates
     * @param sd the standard deviation to which a filter can bring it, or infinity where it is hidden
     */
    public record Finding(String state, Verdict verdict, double sd) {}

    /** The paper's other choice of output: the current's part in phase with the voltage, alone. */
    private static final String POWER = "power";

    private static final double ACTIVE_POWER = 0.8;
    private static final double REACTIVE_POWER = 0.2;
    private static final double SETTLING_SECONDS = 20;
    /** In twice the time, the deviation of a random walk grows by the root of 2, and a settled one not at all. */
    private static final double MOST_GROWTH = 1.1;

    /** Outputs that shrink a state's deviation less than this many times do not count as showing it. */
    private static final double LEAST_HELP = 2;

    private static final double LEAST_RATE = 10;
    private static final double MOST_RATE = 480;

    private final DynamicModel model;
    private final double[] point;
    private final double[] inputs;
    private final List<String> stateNames = new ArrayList<>();
    private final List<String> sensors = new ArrayList<>();
    private final List<String> needed = new ArrayList<>();
    /** For each measurement: the sensors that give it, and its noise. */
    private final List<Set<String>> givers = new ArrayList<>();

    private final List<Double> noise = new ArrayList<>();
    private final double seconds;

    public Observability(Generator generator) {
        boolean synchronous = generator.model().synchronous();
        double rate = generator.framesPerSecond() > 0
                ? generator.framesPerSecond()
                : synchronous ? generator.frequencyHz() : MOST_RATE;
        seconds = 1 / Math.max(LEAST_RATE, Math.min(MOST_RATE, rate));
        Rest rest = !synchronous
                ? ofChannels(generator)
                : generator.form() == Form.ROTOR_ANGLE ? inRotorAngle(generator) : inInternalAngle(generator);
        model = rest.model;
        point = rest.point;
        inputs = Arrays.copyOf(rest.measurements, model.layout().inputs());
        for (int i = stateNames.size(); i < model.layout().states(); i++) {
            stateNames.add(model.layout().state(i).name() + "_pu");
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Rest(DynamicModel model, double[] point, double[] measurements) {}

    private Rest ofChannels(Generator generator) {
        ChannelModel own = generator
                .model()
                .channelModel(generator.parameters(), generator.mva(), generator.kv(), generator.frequencyHz());
        own.channels().forEach(channel -> measure(channel, generator.noise()));
        double[] measurements = own.ordinaryMeasurements();
        double[] rest = new double[own.layout().pointSize()];
        own.guess(measurements, rest, new double[rest.length]);
        return new Rest(own, rest, measurements);
    }

    private Rest inRotorAngle(Generator generator) {
        MachineEquations machine = machine(generator, StateEstimate.ROTOR_ANGLE);
        SensorNoise given = generator.noise();
        measure(given.current(), "current");
        measure(given.current(), "current");
        measure(given.voltage(), "voltage");
        measure(given.voltage(), "voltage");
        measureFieldAndTorque(machine, given);
        double[] rest = new double[machine.stateCount() + 2];
        machine.steadyState(1, 0, ACTIVE_POWER, -REACTIVE_POWER, rest);
        return new Rest(new CurrentDrivenMachine(machine), rest, new double[] {ACTIVE_POWER, -REACTIVE_POWER});
    }

    private Rest inInternalAngle(Generator generator) {
        MachineEquations machine = machine(generator, StateEstimate.LOAD_ANGLE);
        SensorNoise given = generator.noise();
        measure(Math.sqrt(2) * given.voltage(), "voltage");
        measure(given.voltage(), "voltage");
        measure(given.current(), "current", POWER);
        measure(given.current(), "current");
        measureFieldAndTorque(machine, given);
        generator.channels().forEach(channel -> measure(channel, given));
        VoltageDrivenMachine own = new VoltageDrivenMachine(machine, generator.excitation());
        double[] measurements = {0, 1, ACTIVE_POWER, -REACTIVE_POWER, Double.NaN, Double.NaN, 0};
        double[] rest = new double[own.layout().pointSize()];
        own.guess(measurements, rest, new double[rest.length]);
        return new Rest(own, rest, measurements);
    }

    private MachineEquations machine(Generator generator, int angle) {
        stateNames.add(SynchronousMachine.ANGLE, StateEstimate.MACHINE_STATES.get(angle));
        stateNames.add(SynchronousMachine.SLIP, StateEstimate.MACHINE_STATES.get(StateEstimate.SPEED));
        needed.addAll(List.of("voltage", "current"));
        sensors.addAll(needed);
        return generator.model().equations(generator.parameters(), generator.frequencyHz());
    }

    private void measureFieldAndTorque(MachineEquations machine, SensorNoise given) {
        measure(given.efd(), machine.hasField() ? new String[] {"efd"} : new String[0]);
        measure(given.tm(), "tm");
    }

    private void measure(Channel channel, SensorNoise given) {
        measure(given.of(channel), channel.sensor());
        if (channel.needed() && !needed.contains(channel.sensor())) {
            needed.add(channel.sensor());
        }
    }

    private void measure(double sd, String... by) {
        givers.add(Set.of(by));
        noise.add(sd);
        Arrays.stream(by).filter(sensor -> !sensors.contains(sensor)).forEach(sensors::add);
    }

    /** All that the generator's model can read. */
    public List<String> sensors() {
        return List.copyOf(sensors);
    }

    /** Those without which a tracker does not start. */
    public List<String> neededSensors() {
        return List.copyOf(needed);
    }

    /** A finding for each state, given these sensors. An input that none of them reads counts as an unknown. */
    public List<Finding> given(Set<String> read) {
        double[] deviations = IntStream.range(0, noise.size())
                .mapToDouble(m -> givers.get(m).stream().anyMatch(read::contains) ? noise.get(m) : Double.NaN)
                .toArray();
        LinearSystem system = new LinearSystem(model, point, inputs, deviations, seconds);
        boolean[] unobservable = system.unobservable();
        double[] halfway = system.deviationsAfter(SETTLING_SECONDS / 2, true);
        double[] settled = system.deviationsAfter(SETTLING_SECONDS, true);
        double[] uncorrected = system.deviationsAfter(SETTLING_SECONDS, false);
        List<Finding> findings = new ArrayList<>();
        for (int i = 0; i < settled.length; i++) {
            String state = stateNames.get(i);
            if (!unobservable[i]) {
                findings.add(new Finding(state, Verdict.REVEALED, settled[i]));
            } else if (settled[i] < MOST_GROWTH * halfway[i]) {
                // A motion that no output shows may be one that dies out at once, as where a pole meets a zero.
                boolean byModel = settled[i] > uncorrected[i] / LEAST_HELP;
                findings.add(new Finding(state, byModel ? Verdict.PREDICTED : Verdict.REVEALED, settled[i]));
            } else {
                findings.add(new Finding(state, Verdict.HIDDEN, Double.POSITIVE_INFINITY));
            }
        }
        return findings;
    }
}
