package io.rotorstream.core.tracking;

import io.rotorstream.core.filter.Belief;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.model.Channel;
import io.rotorstream.core.model.ChannelModel;
import io.rotorstream.core.model.Layout;
import java.util.stream.IntStream;

/** Tracks a model that reads named channels in place of phasors. */
final class ChannelTracker extends ModelTracker {
    /** Such a model's currents forget their past within a cycle, and its inputs tell only of the last step. */
    private static final double LONGEST_GAP = 0.021;
    /** Per unit: no state of a unit that is still in one piece goes beyond this. */
    private static final double MOST = 10;

    private final Generator generator;
    private final ChannelModel model;
    private final Layout layout;

    ChannelTracker(Generator generator, ChannelModel model, Workspace work) {
        super(generator, model, work, needed(model), LONGEST_GAP);
        this.generator = generator;
        this.model = model;
        layout = model.layout();
    }

    private static int needed(ChannelModel model) {
        return IntStream.range(0, model.layout().sensors())
                .filter(s -> model.channels().get(model.layout().first(s)).needed())
                .map(s -> 1 << s)
                .sum();
    }

    @Override
    public TrackerMemory newMemory() {
        double[] noise = IntStream.range(0, layout.sensors())
                .mapToDouble(s -> generator.noise().of(model.channels().get(layout.first(s))))
                .toArray();
        return newMemory(noise, model.ordinaryMeasurements());
    }

    @Override
    void take(TrackerMemory memory, Reading reading, double seconds) {
        int impossible = 0;
        for (int s = 0; s < layout.sensors(); s++) {
            for (int m = layout.first(s); m < layout.end(s); m++) {
                Channel channel = model.channels().get(m);
                values[m] = reading.channel(channel.name());
                missing |= Double.isNaN(values[m]) ? 1 << s : 0;
                impossible |= values[m] < channel.least() || values[m] > channel.most() ? 1 << s : 0;
            }
        }
        blank(missing);
        condemn(impossible);
    }

    @Override
    boolean idle(TrackerMemory memory) {
        return model.idle(values);
    }

    @Override
    boolean sane(Belief belief) {
        for (int i = 0; i < layout.states(); i++) {
            if (Math.abs(belief.mean(i)) > MOST) {
                return false;
            }
        }
        return true;
    }

    @Override
    void describe(TrackerMemory memory, Belief belief) {
        estimate.setNamedStates(belief);
        for (int m = 0; m < values.length; m++) {
            estimate.fittedChannels[m] = fitted(memory, belief, m);
        }
    }
}
