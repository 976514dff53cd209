package io.rotorstream.calibration;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.machine.MachineKind;
import io.rotorstream.core.machine.ParameterSpec;
import io.rotorstream.core.machine.Parameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The coordinates of a fit. Each is 0 at the given value and has a standard normal prior: the logarithm of a
 * parameter's ratio to its given value, scaled, or for the damping and a candidate's additions a scaled difference.
 */
final class Unknowns {
    /** The parameters that can be fitted. Resistance and saturation are taken as given. */
    static final List<String> COVERED =
            List.of("H", "D", "Xd", "Xq", "Xdp", "Xqp", "Xdpp", "Xqpp", "Xl", "Td0p", "Tq0p", "Td0pp", "Tq0pp");

    /** Not a parameter of the model: the factor by which the recorded field voltage must be multiplied. */
    static final String EFD_SCALE = "field voltage scale";

    private static final Set<MachineKind> KINDS = Set.of(MachineKind.GENROU, MachineKind.GENSAL);
    private static final String DAMPING = "D";
    private static final String GOVERNOR = "governor";
    private static final String SPEED_EFFECT = "speed effect";
    private static final double EFD_SCALE_SD = 0.1;
    private static final double RATIO_SD = 0.35;
    private static final double DAMPING_SD = 2;
    private static final double GOVERNOR_SD = 10;
    private static final List<List<String>> DESCENDING = List.of(
            List.of("Xd", "Xdp", "Xdpp", "Xl"),
            List.of("Xq", "Xqp", "Xqpp", "Xl"),
            List.of("Td0p", "Td0pp"),
            List.of("Tq0p", "Tq0pp"));
    /** Two neighbours in an order repel each other once the logarithm of their ratio falls below this. */
    private static final double NEAR = 0.03;

    private static final double LEAST_SHARE_OF_WAY = 0.01;

    private final Generator generator;
    private final List<String> names;
    private final List<Order> orders = new ArrayList<>();

    private record Order(String larger, String smaller, double near) {}

    /** The wanted parameters that the model has, and what a {@link Candidate} adds to it. */
    Unknowns(Generator generator, Set<String> wanted, boolean efdMeasured, boolean torqueMeasured) {
        this.generator = generator;
        List<String> own =
                generator.model().parameters().stream().map(ParameterSpec::name).toList();
        names = new ArrayList<>(COVERED);
        names.removeIf(
                name -> !own.contains(name) || !(wanted.contains(name) || (name.equals(DAMPING) && !torqueMeasured)));
        names.add(SPEED_EFFECT);
        if (efdMeasured) {
            names.add(EFD_SCALE);
        }
        if (!torqueMeasured) {
            names.add(GOVERNOR);
        }
        Regulator.ALL.stream()
                .filter(part -> part.excites ? !efdMeasured : !torqueMeasured)
                .forEach(part -> names.add(part.name()));
        for (List<String> order : DESCENDING) {
            List<String> chain = order.stream().filter(own::contains).toList();
            for (int i = 1; i < chain.size(); i++) {
                double gap = Math.log(given(chain.get(i - 1)) / given(chain.get(i)));
                if (gap > 0) {
                    orders.add(new Order(chain.get(i - 1), chain.get(i), Math.min(NEAR, gap)));
                }
            }
        }
    }

    static boolean covers(MachineKind kind) {
        return KINDS.contains(kind);
    }

    int count() {
        return names.size();
    }

    String name(int index) {
        return names.get(index);
    }

    /** Negative where the parameter is not among the unknowns. */
    int indexOf(String name) {
        return names.indexOf(name);
    }

    double given(String name) {
        return generator.parameters().values().getOrDefault(name, 0.0);
    }

    double value(int index, double coordinate) {
        return switch (name(index)) {
            case GOVERNOR -> GOVERNOR_SD * coordinate;
            case SPEED_EFFECT -> coordinate;
            case EFD_SCALE -> Math.exp(EFD_SCALE_SD * coordinate);
            case DAMPING -> given(DAMPING) + DAMPING_SD * coordinate;
            default ->
                COVERED.contains(name(index))
                        ? given(name(index)) * Math.exp(RATIO_SD * coordinate)
                        : Regulator.valueOf(name(index)).gainSd * coordinate;
        };
    }

    /** A parameter's change for a unit of its coordinate. */
    double slope(int index, double coordinate) {
        return name(index).equals(DAMPING) ? DAMPING_SD : RATIO_SD * value(index, coordinate);
    }

    /** A relative error in units of a coordinate. */
    static double coordinateOf(double relativeError) {
        return relativeError / RATIO_SD;
    }

    Candidate candidate(double[] coordinates) {
        Map<String, Double> values = new HashMap<>(generator.parameters().values());
        for (int i = 0; i < count(); i++) {
            values.put(name(i), value(i, coordinates[i]));
        }
        return new Candidate(
                generator,
                new Parameters(values),
                values.getOrDefault(GOVERNOR, 0.0),
                Regulator.ALL.stream()
                        .mapToDouble(part -> values.getOrDefault(part.name(), 0.0))
                        .toArray(),
                values.getOrDefault(SPEED_EFFECT, 0.0),
                values.getOrDefault(EFD_SCALE, 1.0));
    }

    /** All the coordinates, with the free ones set to these values. */
    static double[] placed(double[] coordinates, int[] free, double[] values) {
        double[] placed = coordinates.clone();
        for (int i = 0; i < free.length; i++) {
            placed[free[i]] = values[i];
        }
        return placed;
    }

    /** The goal, or where that is an impossible machine a point on the way to it from a possible one. */
    double[] possibleTowards(double[] start, double[] goal) {
        for (double share = 1; share > LEAST_SHARE_OF_WAY; share *= 0.7) {
            double[] point = new double[goal.length];
            for (int i = 0; i < point.length; i++) {
                point[i] = start[i] + share * (goal[i] - start[i]);
            }
            if (Arrays.stream(barriers(candidate(point).parameters)).allMatch(Double::isFinite)) {
                return point;
            }
        }
        return start;
    }

    /** Residuals that are 0 for a plausible machine, rise as two parameters near a swap, and are NaN beyond it. */
    double[] barriers(Parameters parameters) {
        return orders.stream()
                .mapToDouble(order -> {
                    double gap = Math.log(parameters.get(order.larger) / parameters.get(order.smaller));
                    return gap >= order.near ? 0 : 10 * Math.pow(Math.log(order.near / gap), 2);
                })
                .toArray();
    }
}
