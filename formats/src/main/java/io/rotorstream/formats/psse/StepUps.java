package io.rotorstream.formats.psse;

import io.rotorstream.formats.fleet.Transformer;
import io.rotorstream.formats.psse.PowerFlowCase.Branch;
import io.rotorstream.formats.psse.PowerFlowCase.Bus;
import io.rotorstream.formats.psse.PowerFlowCase.Load;
import io.rotorstream.formats.text.Decimals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds each unit's own step-up transformer, in its generator record or as the one branch at its bus. */
final class StepUps {
    private final double baseMva;
    private final Map<Integer, Double> kvAtBus;
    private final Map<Integer, Long> unitsAtBus;
    private final Set<Integer> loadedBuses;
    private final Map<Integer, List<Branch>> branchesAtBus = new HashMap<>();

    StepUps(PsseCase psse) {
        PowerFlowCase network = psse.network();
        baseMva = network.baseMva();
        kvAtBus = network.buses().stream().collect(Collectors.toMap(Bus::number, Bus::kv));
        unitsAtBus = psse.units().stream()
                .collect(Collectors.groupingBy(unit -> unit.raw().bus().number(), Collectors.counting()));
        loadedBuses = network.loads().stream().map(Load::bus).collect(Collectors.toSet());
        for (Branch branch : network.branches()) {
            for (int bus : List.of(branch.from().bus(), branch.to().bus())) {
                branchesAtBus.computeIfAbsent(bus, key -> new ArrayList<>()).add(branch);
            }
        }
    }

    /** On the machine's base, with the impedance on the low side. Empty where the case shows none that is plausible. */
    Optional<Transformer> of(PsseUnit unit) {
        RawGenerator raw = unit.raw();
        if (raw.holdsStepUp()) {
            return transformer(raw, PsseUnit.UNKNOWN_KV, raw.gtap() * raw.bus().kv(), raw.rt(), raw.xt(), 0);
        }
        int bus = raw.bus().number();
        List<Branch> branches = branchesAtBus.getOrDefault(bus, List.of());
        if (branches.size() != 1 || unitsAtBus.getOrDefault(bus, 0L) != 1 || !unit.knowsKv()) {
            return Optional.empty();
        }
        Branch branch = branches.get(0);
        boolean tapOnLowSide = branch.from().bus() == bus;
        double farKv = kvAtBus.getOrDefault((tapOnLowSide ? branch.to() : branch.from()).bus(), 0.0);
        if (farKv <= raw.bus().kv()) {
            return Optional.empty();
        }
        double scale = raw.dispatch().mva() / baseMva * (tapOnLowSide ? branch.ratio() * branch.ratio() : 1);
        return transformer(
                raw,
                raw.bus().kv(),
                tapOnLowSide ? farKv / branch.ratio() : farKv * branch.ratio(),
                scale * branch.r(),
                scale * branch.x(),
                Math.toDegrees(tapOnLowSide ? -branch.shift() : branch.shift()));
    }

    /** Whether some of the unit's current goes to a load before it reaches the transformer. */
    boolean feedsAuxiliaries(PsseUnit unit) {
        return !unit.raw().holdsStepUp()
                && loadedBuses.contains(unit.raw().bus().number());
    }

    private static Optional<Transformer> transformer(
            RawGenerator raw, double kvLow, double kvHigh, double r, double x, double shiftDeg) {
        Transformer found =
                new Transformer(raw.dispatch().mva(), tidy(kvHigh), kvLow, tidy(r), tidy(x), tidy(shiftDeg));
        return Optional.of(found)
                .filter(it -> it.kvHigh() > it.kvLow() && it.r() >= 0 && it.r() < 1 && it.x() > 0 && it.x() < 1);
    }

    private static double tidy(double value) {
        return Double.parseDouble(Decimals.rounded(value, 7));
    }
}
