package io.rotorstream.core.tracking;

import io.rotorstream.core.filter.Filter;
import io.rotorstream.core.filter.FilterKind;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.machine.CurrentDrivenMachine;
import io.rotorstream.core.machine.SynchronousMachine;
import io.rotorstream.core.model.Layout;
import java.util.HashMap;
import java.util.Map;

/** Makes trackers that share their scratch space, and so must all run on one thread. */
public final class Trackers {
    private record Shape(FilterKind filter, Layout layout) {}

    private final Map<Shape, Workspace> workspaces = new HashMap<>();

    public Tracker of(Generator generator) {
        SynchronousMachine machine =
                new SynchronousMachine(generator.model(), generator.parameters(), generator.frequencyHz());
        CurrentDrivenMachine model = new CurrentDrivenMachine(machine);
        Workspace workspace = workspaces.computeIfAbsent(new Shape(generator.filter(), model.layout()), shape -> {
            Filter filter = shape.filter().create(shape.layout());
            return new Workspace(filter, shape.layout());
        });
        return new MachineTracker(generator, machine, model, workspace);
    }
}
