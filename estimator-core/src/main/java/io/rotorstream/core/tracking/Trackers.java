package io.rotorstream.core.tracking;

import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.machine.CurrentDrivenMachine;
import io.rotorstream.core.machine.Form;
import io.rotorstream.core.machine.MachineEquations;
import io.rotorstream.core.machine.VoltageDrivenMachine;
import io.rotorstream.core.model.ChannelModel;
import io.rotorstream.core.model.Layout;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Makes trackers that share their scratch space, and so must all run on one thread. */
public final class Trackers {
    private record Shape(FilterKind filter, Layout layout) {}

    private final Map<Shape, Workspace> workspaces = new HashMap<>();

    public Tracker of(Generator generator) {
        if (!generator.model().synchronous()) {
            ChannelModel model = generator
                    .model()
                    .channelModel(generator.parameters(), generator.mva(), generator.kv(), generator.frequencyHz());
            Workspace work =
                    workspace(generator, model.layout(), layout -> StateEstimate.ofChannels(layout, model.channels()));
            return new ChannelTracker(generator, model, work);
        }
        MachineEquations machine = generator.model().equations(generator.parameters(), generator.frequencyHz());
        boolean rotorAngle = generator.form() == Form.ROTOR_ANGLE;
        Function<Layout, StateEstimate> estimate =
                layout -> StateEstimate.ofMachine(machine, layout, rotorAngle, generator.channels());
        if (rotorAngle) {
            CurrentDrivenMachine model = new CurrentDrivenMachine(machine);
            return new MachineTracker(generator, machine, model, workspace(generator, model.layout(), estimate));
        }
        VoltageDrivenMachine model = new VoltageDrivenMachine(machine, generator.excitation());
        return new InternalAngleTracker(generator, machine, model, workspace(generator, model.layout(), estimate));
    }

    /** Why a generator's filter cannot serve its model, beginning with the filter's name. */
    public static Optional<String> objection(Generator generator) {
        return generator
                .filter()
                .objection(layoutOf(generator))
                .map(cause -> generator.filter().label() + " cannot serve model "
                        + generator.model().label() + ": " + cause);
    }

    private static Layout layoutOf(Generator generator) {
        if (!generator.model().synchronous()) {
            return generator
                    .model()
                    .channelModel(generator.parameters(), generator.mva(), generator.kv(), generator.frequencyHz())
                    .layout();
        }
        MachineEquations machine = generator.model().equations(generator.parameters(), generator.frequencyHz());
        return generator.form() == Form.ROTOR_ANGLE
                ? new CurrentDrivenMachine(machine).layout()
                : new VoltageDrivenMachine(machine, generator.excitation()).layout();
    }

    private Workspace workspace(Generator generator, Layout layout, Function<Layout, StateEstimate> estimate) {
        return workspaces.computeIfAbsent(
                new Shape(generator.filter(), layout),
                shape -> new Workspace(shape.filter().create(layout), layout, estimate.apply(layout)));
    }
}
