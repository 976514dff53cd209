package io.rotorstream.simulator;

import io.rotorstream.core.machine.Parameters;
import io.rotorstream.core.machine.Saturation;
import io.rotorstream.formats.psse.DyrRecord;
import io.rotorstream.simulator.control.Control;
import io.rotorstream.simulator.control.DcExciter;
import io.rotorstream.simulator.control.Limits;
import io.rotorstream.simulator.control.Regulator;
import io.rotorstream.simulator.control.Stabilizer;
import io.rotorstream.simulator.control.StaticExciter;
import io.rotorstream.simulator.control.SteamGovernor;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** The controllers in one unit's dyr records. A new model is one entry in {@link #MODELS}. */
final class PsseControls {
    enum Role {
        EXCITER,
        STABILIZER,
        GOVERNOR
    }

    /** The names are those of the record's values, in order. */
    private record Model(Role role, String names, Function<Parameters, Control> build) {}

    /** Values that the simulator cannot run. */
    private static final class Unusable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unusable(String cause) {
            super(cause);
        }
    }

    private static final String DC = "TR KA TA TB TC VRMAX VRMIN KE TE KF TF SWITCH E1 SE1 E2 SE2";
    private static final Map<String, Model> MODELS = Map.of(
            "IEEET1",
            new Model(
                    Role.EXCITER,
                    "TR KA TA VRMAX VRMIN KE TE KF TF SWITCH E1 SE1 E2 SE2",
                    p -> dc(p.with("TB", 0).with("TC", 0), false)),
            "IEEEX1",
            new Model(Role.EXCITER, DC, p -> dc(p, false)),
            "ESDC1A",
            new Model(Role.EXCITER, DC, p -> dc(p, false)),
            "EXDC2",
            new Model(Role.EXCITER, DC, p -> dc(p, true)),
            "ESDC2A",
            new Model(Role.EXCITER, DC, p -> dc(p, true)),
            "SEXS",
            new Model(Role.EXCITER, "RATIO TB KA TA EMIN EMAX", PsseControls::sexs),
            "EXST1",
            new Model(Role.EXCITER, "TR VIMAX VIMIN TC TB KA TA VRMAX VRMIN KC KF TF", PsseControls::exst1),
            "IEEEST",
            new Model(
                    Role.STABILIZER,
                    "ICS IB A1 A2 A3 A4 A5 A6 T1 T2 T3 T4 T5 T6 KS LSMAX LSMIN VCU VCL",
                    PsseControls::ieeest),
            "TGOV1",
            new Model(Role.GOVERNOR, "R T1 VMAX VMIN T2 T3 DT", PsseControls::tgov1));

    private final Map<Role, Control> controls = new EnumMap<>(Role.class);

    /** Tells {@code report} of each record that is not simulated as it is written. */
    PsseControls(List<DyrRecord> records, Consumer<String> report) {
        for (DyrRecord record : records) {
            Model model = MODELS.get(record.model());
            if (model == null) {
                report.accept(record.model() + " is left out: the simulator has no such model");
                continue;
            }
            try {
                Parameters values = values(model, record);
                if (controls.put(model.role(), model.build().apply(values)) != null) {
                    report.accept(record.model() + " takes the place of an earlier record of its kind");
                }
                if (values.values().getOrDefault("KC", 0.0) != 0) {
                    report.accept(record.model() + " runs without KC, the fall of its ceiling with field current");
                }
            } catch (Unusable e) {
                report.accept(record.model() + " is left out: " + e.getMessage());
            }
        }
        if (!controls.containsKey(Role.EXCITER) && controls.remove(Role.STABILIZER) != null) {
            report.accept("the stabilizer is left out, having no exciter to act on");
        }
    }

    Control of(Role role) {
        return controls.getOrDefault(role, Control.CONSTANT);
    }

    private static Parameters values(Model model, DyrRecord record) {
        List<String> names = List.of(model.names().split(" ", -1));
        require(record.values().size() == names.size(), "it takes " + names.size() + " values");
        Map<String, Double> values = new HashMap<>();
        for (String name : names) {
            double value = record.values().get(values.size());
            require(!Double.isNaN(value), name + " is not a number");
            require(value >= 0 || !name.startsWith("T"), name + " is negative");
            values.put(name, value);
        }
        return new Parameters(values);
    }

    private static Control dc(Parameters p, boolean busFed) {
        require(p.get("TE") > 0, "TE must be above zero");
        require(p.get("VRMAX") != 0, "VRMAX = 0, which has PSS/E choose the limits, is not supported");
        Limits limits = limits(p, "VRMIN", "VRMAX");
        return new DcExciter(regulator(p), limits, busFed, p.get("KE"), p.get("TE"), saturation(p));
    }

    /** The two points may come in either order. */
    private static Saturation saturation(Parameters p) {
        String low = p.get("E1") < p.get("E2") ? "1" : "2";
        String high = low.equals("1") ? "2" : "1";
        if (p.get("E" + low) == 0 || p.get("SE" + high) == 0) {
            return Saturation.NONE;
        }
        require(
                p.get("E" + low) > 0
                        && p.get("E1") != p.get("E2")
                        && p.get("SE" + low) >= 0
                        && p.get("SE" + low) <= p.get("SE" + high),
                "its saturation must rise with the field voltage");
        return Saturation.through(p.get("E" + low), p.get("SE" + low), p.get("E" + high), p.get("SE" + high));
    }

    private static Control sexs(Parameters p) {
        Parameters full = p.with("TR", 0)
                .with("TC", p.get("RATIO") * p.get("TB"))
                .with("KF", 0)
                .with("TF", 0);
        return new StaticExciter(regulator(full), Limits.NONE, limits(p, "EMIN", "EMAX"), false);
    }

    private static Control exst1(Parameters p) {
        return new StaticExciter(regulator(p), limits(p, "VIMIN", "VIMAX"), limits(p, "VRMIN", "VRMAX"), true);
    }

    private static Regulator regulator(Parameters p) {
        require(p.get("KA") > 0 && p.get("KF") >= 0, "its gains must be positive");
        return new Regulator(p.get("TR"), p.get("TC"), p.get("TB"), p.get("KA"), p.get("TA"), p.get("KF"), p.get("TF"));
    }

    private static Control ieeest(Parameters p) {
        require(p.get("ICS") == 1 || p.get("ICS") == 3, "only speed (1) and electrical power (3) can be its input");
        for (int i = 1; i <= 6; i++) {
            require(p.get("A" + i) == 0, "its filter, A1 to A6, is not supported");
        }
        require(p.get("T6") > 0, "T6 must be above zero");
        return new Stabilizer(
                p.get("ICS") == 1 ? Stabilizer.Input.SPEED : Stabilizer.Input.POWER,
                p.get("KS"),
                p.get("T1"),
                p.get("T2"),
                p.get("T3"),
                p.get("T4"),
                p.get("T5"),
                p.get("T6"),
                limits(p, "LSMIN", "LSMAX"),
                new Limits(p.get("VCL"), p.get("VCU") == 0 ? Double.POSITIVE_INFINITY : p.get("VCU")));
    }

    private static Control tgov1(Parameters p) {
        require(p.get("R") > 0, "R must be above zero");
        return new SteamGovernor(
                p.get("R"), p.get("T1"), limits(p, "VMIN", "VMAX"), p.get("T2"), p.get("T3"), p.get("DT"));
    }

    private static Limits limits(Parameters p, String least, String most) {
        require(p.get(least) <= p.get(most), least + " is above " + most);
        return new Limits(p.get(least), p.get(most));
    }

    private static void require(boolean holds, String cause) {
        if (!holds) {
            throw new Unusable(cause);
        }
    }
}
