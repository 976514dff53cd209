package io.rotorstream.simulator.network;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.psse.PowerFlowCase;
import io.rotorstream.formats.psse.PowerFlowCase.Bus;
import io.rotorstream.formats.psse.PowerFlowCase.BusKind;
import io.rotorstream.formats.psse.PowerFlowCase.Load;
import io.rotorstream.formats.psse.PowerFlowCase.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** Newton's method in polar form, with the machines' reactive limits. Taps and shunts stay as they are. */
public final class PowerFlow {
    private static final double TOLERANCE = 1e-9;
    private static final int MOST_ITERATIONS = 30;
    private static final int MOST_LIMIT_ROUNDS = 30;

    private final PowerFlowCase grid;
    private final AdmittanceMatrix admittance;
    private final Node[] nodes;

    /** A bus with its machines summed. */
    private static final class Node {
        BusKind kind = BusKind.LOAD;
        double voltage;
        double angle;
        double setpoint;
        double mva;
        double givenP;
        double givenQ;
        double qMin;
        double qMax;
        /** 1 while the machines are held at their upper reactive limit, -1 at the lower. */
        int limit;
        /** What the branches, shunts and loads take at the present voltages. */
        double p;

        double q;

        boolean holdsVoltage() {
            return kind != BusKind.LOAD && limit == 0;
        }

        double scheduledQ() {
            return limit == 0 ? givenQ : limit > 0 ? qMax : qMin;
        }
    }

    private PowerFlow(PowerFlowCase grid) {
        this.grid = grid;
        admittance = new AdmittanceMatrix(grid);
        nodes = new Node[grid.buses().size()];
        for (int i = 0; i < nodes.length; i++) {
            nodes[i] = new Node();
            nodes[i].voltage = grid.buses().get(i).voltage();
            nodes[i].angle = grid.buses().get(i).angle();
        }
        for (Machine machine : grid.machines()) {
            int row = admittance.row(machine.bus());
            Node node = nodes[row];
            node.kind = grid.buses().get(row).kind();
            node.setpoint = machine.voltage();
            node.mva += machine.mva();
            node.givenP += machine.p();
            node.givenQ += machine.q();
            node.qMin += machine.qMin();
            node.qMax += machine.qMax();
        }
    }

    /**
     * The case with its bus voltages and machine outputs solved.
     *
     * @throws BadInputException where no solution is found
     */
    public static PowerFlowCase solve(PowerFlowCase grid) {
        PowerFlow flow = new PowerFlow(grid);
        for (int round = 0; round < MOST_LIMIT_ROUNDS; round++) {
            flow.converge();
            if (!flow.applyReactiveLimits()) {
                return flow.solution();
            }
        }
        throw new BadInputException(
                "the power flow does not settle: machines keep moving on and off their reactive limits");
    }

    private void converge() {
        for (Node node : nodes) {
            if (node.holdsVoltage()) {
                node.voltage = node.setpoint;
            }
        }
        int size = 2 * nodes.length;
        DMatrixRMaj jacobian = new DMatrixRMaj(size, size);
        DMatrixRMaj mismatch = new DMatrixRMaj(size, 1);
        DMatrixRMaj step = new DMatrixRMaj(size, 1);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            linearize(jacobian, mismatch);
            if (MatrixFeatures_DDRM.hasUncountable(mismatch)) {
                break;
            }
            if (CommonOps_DDRM.elementMaxAbs(mismatch) < TOLERANCE) {
                return;
            }
            if (!CommonOps_DDRM.solve(jacobian, mismatch, step) || MatrixFeatures_DDRM.hasUncountable(step)) {
                break;
            }
            for (int i = 0; i < nodes.length; i++) {
                nodes[i].angle += step.get(2 * i);
                nodes[i].voltage *= Math.exp(step.get(2 * i + 1));
            }
        }
        throw new BadInputException(String.format(
                Locale.ROOT,
                "the power flow finds no solution in %d iterations; check that the case solves, and that each island"
                        + " has a swing bus with a machine in service",
                MOST_ITERATIONS));
    }

    /** Each bus has two rows, P and Q, and two columns: its angle and the logarithm of its voltage. */
    private void linearize(DMatrixRMaj jacobian, DMatrixRMaj mismatch) {
        jacobian.zero();
        for (int i = 0; i < nodes.length; i++) {
            nodes[i].p = 0;
            nodes[i].q = 0;
            for (int k = 0; k < nodes.length; k++) {
                addFlow(i, k, jacobian);
            }
        }
        for (Load load : grid.loads()) {
            int i = admittance.row(load.bus());
            double scale = Math.pow(nodes[i].voltage, load.exponent());
            nodes[i].p += scale * load.p();
            nodes[i].q += scale * load.q();
            jacobian.add(2 * i, 2 * i + 1, load.exponent() * scale * load.p());
            jacobian.add(2 * i + 1, 2 * i + 1, load.exponent() * scale * load.q());
        }
        for (int i = 0; i < nodes.length; i++) {
            mismatch.set(2 * i, nodes[i].givenP - nodes[i].p);
            mismatch.set(2 * i + 1, nodes[i].scheduledQ() - nodes[i].q);
            if (nodes[i].kind == BusKind.SWING) {
                hold(2 * i, jacobian, mismatch);
            }
            if (nodes[i].holdsVoltage()) {
                hold(2 * i + 1, jacobian, mismatch);
            }
        }
    }

    /** Adds the term Vi conj(Yik Vk) of the power that leaves bus i, and its derivatives. */
    private void addFlow(int i, int k, DMatrixRMaj jacobian) {
        double g = admittance.g.get(i, k);
        double b = admittance.b.get(i, k);
        if (g == 0 && b == 0) {
            return;
        }
        double product = nodes[i].voltage * nodes[k].voltage;
        double across = nodes[i].angle - nodes[k].angle;
        double p = product * (g * Math.cos(across) + b * Math.sin(across));
        double q = product * (g * Math.sin(across) - b * Math.cos(across));
        nodes[i].p += p;
        nodes[i].q += q;
        jacobian.add(2 * i, 2 * i, -q);
        jacobian.add(2 * i, 2 * k, q);
        jacobian.add(2 * i + 1, 2 * i, p);
        jacobian.add(2 * i + 1, 2 * k, -p);
        jacobian.add(2 * i, 2 * i + 1, p);
        jacobian.add(2 * i, 2 * k + 1, p);
        jacobian.add(2 * i + 1, 2 * i + 1, q);
        jacobian.add(2 * i + 1, 2 * k + 1, q);
    }

    private static void hold(int unknown, DMatrixRMaj jacobian, DMatrixRMaj mismatch) {
        for (int column = 0; column < jacobian.numCols; column++) {
            jacobian.set(unknown, column, column == unknown ? 1 : 0);
        }
        mismatch.set(unknown, 0);
    }

    /** Returns whether any bus reached or left a limit. */
    private boolean applyReactiveLimits() {
        boolean changed = false;
        for (Node node : nodes) {
            if (node.kind != BusKind.GENERATOR) {
                continue;
            }
            int before = node.limit;
            if (before == 0) {
                node.limit = node.q > node.qMax + TOLERANCE ? 1 : node.q < node.qMin - TOLERANCE ? -1 : 0;
            } else if (before * (node.voltage - node.setpoint) > TOLERANCE && node.qMin < node.qMax) {
                node.limit = 0;
            }
            changed |= node.limit != before;
        }
        return changed;
    }

    /** Machines on one bus share, by rating, what the solution adds to their given outputs. */
    private PowerFlowCase solution() {
        List<Bus> buses = new ArrayList<>();
        for (Bus bus : grid.buses()) {
            Node node = nodes[buses.size()];
            buses.add(new Bus(bus.number(), bus.name(), bus.kv(), bus.kind(), node.voltage, node.angle));
        }
        List<Machine> machines = new ArrayList<>();
        for (Machine given : grid.machines()) {
            Node node = nodes[admittance.row(given.bus())];
            double share = given.mva() / node.mva;
            double p = given.p() + share * (node.p - node.givenP);
            double q = given.q() + share * (node.q - node.givenQ);
            machines.add(new Machine(
                    given.bus(), given.id(), given.mva(), p, q, given.qMin(), given.qMax(), given.voltage()));
        }
        return new PowerFlowCase(
                grid.baseMva(), grid.frequencyHz(), buses, grid.loads(), grid.shunts(), grid.branches(), machines);
    }
}
