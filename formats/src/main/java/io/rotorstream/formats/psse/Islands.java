package io.rotorstream.formats.psse;

import io.rotorstream.formats.psse.PowerFlowCase.Branch;
import io.rotorstream.formats.text.Decimals;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Which buses are synchronous with each other, being joined by AC branches in service. */
final class Islands {
    /** Leads from each bus towards the lowest-numbered one of its island. */
    private final Map<Integer, Integer> towardsLowest = new HashMap<>();

    private final Set<Integer> live;
    private final double frequencyHz;

    Islands(PowerFlowCase network) {
        for (Branch branch : network.branches()) {
            int from = lowest(branch.from().bus());
            int to = lowest(branch.to().bus());
            towardsLowest.put(Math.max(from, to), Math.min(from, to));
        }
        live = network.machines().stream().map(machine -> lowest(machine.bus())).collect(Collectors.toSet());
        frequencyHz = network.frequencyHz();
    }

    /** Where all running machines share one island, or the case has no branches, that is the fleet's default grid. */
    String gridOf(int bus) {
        return live.size() <= 1 || towardsLowest.isEmpty()
                ? Decimals.exact(frequencyHz) + " Hz"
                : "island of bus " + lowest(bus);
    }

    private int lowest(int bus) {
        int at = bus;
        while (up(at) != at) {
            towardsLowest.put(at, up(up(at)));
            at = up(at);
        }
        return at;
    }

    private int up(int bus) {
        return towardsLowest.getOrDefault(bus, bus);
    }
}
