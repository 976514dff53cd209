package io.rotorstream.simulator.network;

import io.rotorstream.formats.psse.PowerFlowCase;
import io.rotorstream.formats.psse.PowerFlowCase.Branch;
import io.rotorstream.formats.psse.PowerFlowCase.Bus;
import io.rotorstream.formats.psse.PowerFlowCase.Load;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/**
 * A solved case as a linear circuit, with its loads as constant admittances. It is reduced to the impedances between
 * its ports, the places where current is injected, and reduced again after each switching.
 */
public final class Network {
    /** A leak to ground at every bus, so that one cut off from all else has zero volts and not an undefined voltage. */
    private static final double LEAK = 1e-11;

    private final PowerFlowCase solved;
    private final AdmittanceMatrix admittance;
    private final Set<Branch> open = new HashSet<>();
    private final List<Port> ports = new ArrayList<>();
    private double[] resistance = {};
    private double[] reactance = {};
    private boolean switched = true;

    /** A current injected at a bus, and that bus's voltage as of the last {@link #solve}. */
    public static final class Port {
        public double currentRe;
        public double currentIm;
        public double voltageRe;
        public double voltageIm;
        private final int row;

        private Port(int row, Complex voltage) {
            this.row = row;
            voltageRe = voltage.getReal();
            voltageIm = voltage.getImaginary();
        }
    }

    public Network(PowerFlowCase solved) {
        this.solved = solved;
        admittance = new AdmittanceMatrix(solved);
        solved.buses().forEach(bus -> addShunt(bus.number(), new Complex(LEAK)));
        solved.loads().forEach(load -> addShunt(load.bus(), admittanceOf(load)));
    }

    /** The admittance that draws this load at the power flow's voltage. */
    public Complex admittanceOf(Load load) {
        return new Complex(load.p(), -load.q())
                .multiply(Math.pow(solvedVoltage(load.bus()).norm(), load.exponent() - 2));
    }

    public Complex solvedVoltage(int busNumber) {
        Bus bus = solved.buses().get(admittance.row(busNumber));
        return ComplexUtils.polar2Complex(bus.voltage(), bus.angle());
    }

    public Port addPort(int bus) {
        Port port = new Port(admittance.row(bus), solvedVoltage(bus));
        ports.add(port);
        switched = true;
        return port;
    }

    public void addShunt(int bus, Complex shunt) {
        admittance.addShunt(bus, shunt);
        switched = true;
    }

    /** Opens one of the case's branches, unless it is open already. */
    public void open(Branch branch) {
        if (open.add(branch)) {
            admittance.remove(branch);
            switched = true;
        }
    }

    /** Sets the ports' voltages from their currents. */
    public void solve() {
        if (switched) {
            reduce();
        }
        int count = ports.size();
        for (int i = 0; i < count; i++) {
            double re = 0;
            double im = 0;
            for (int k = 0; k < count; k++) {
                Port source = ports.get(k);
                re += resistance[i * count + k] * source.currentRe - reactance[i * count + k] * source.currentIm;
                im += resistance[i * count + k] * source.currentIm + reactance[i * count + k] * source.currentRe;
            }
            ports.get(i).voltageRe = re;
            ports.get(i).voltageIm = im;
        }
    }

    /** Solves [G -B; B G] [Re V; Im V] = [I; 0] for a unit current at each port. */
    private void reduce() {
        int buses = admittance.g.numRows;
        int count = ports.size();
        DMatrixRMaj system = new DMatrixRMaj(2 * buses, 2 * buses);
        DMatrixRMaj negated = admittance.b.copy();
        CommonOps_DDRM.changeSign(negated);
        CommonOps_DDRM.insert(admittance.g, system, 0, 0);
        CommonOps_DDRM.insert(negated, system, 0, buses);
        CommonOps_DDRM.insert(admittance.b, system, buses, 0);
        CommonOps_DDRM.insert(admittance.g, system, buses, buses);
        DMatrixRMaj currents = new DMatrixRMaj(2 * buses, count);
        for (int k = 0; k < count; k++) {
            currents.set(ports.get(k).row, k, 1);
        }
        DMatrixRMaj voltages = new DMatrixRMaj(2 * buses, count);
        if (!CommonOps_DDRM.solve(system, currents, voltages)) {
            throw new IllegalStateException("the network's admittance matrix is singular");
        }
        resistance = new double[count * count];
        reactance = new double[count * count];
        for (int i = 0; i < count; i++) {
            for (int k = 0; k < count; k++) {
                resistance[i * count + k] = voltages.get(ports.get(i).row, k);
                reactance[i * count + k] = voltages.get(buses + ports.get(i).row, k);
            }
        }
        switched = false;
    }
}
