package io.rotorstream.simulator.network;

import io.rotorstream.formats.psse.PowerFlowCase;
import io.rotorstream.formats.psse.PowerFlowCase.Branch;
import io.rotorstream.formats.psse.PowerFlowCase.Shunt;
import java.util.HashMap;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/** The bus admittance matrix G + jB of a case's branches and shunts, with rows in the order of its buses. */
final class AdmittanceMatrix {
    /** Stands for a branch without impedance. */
    private static final Complex JUMPER = new Complex(0, 1e-5);

    final DMatrixRMaj g;
    final DMatrixRMaj b;
    private final Map<Integer, Integer> rows = new HashMap<>();

    AdmittanceMatrix(PowerFlowCase grid) {
        int size = grid.buses().size();
        g = new DMatrixRMaj(size, size);
        b = new DMatrixRMaj(size, size);
        for (int row = 0; row < size; row++) {
            rows.put(grid.buses().get(row).number(), row);
        }
        grid.shunts().forEach(shunt -> add(shunt, 1));
        grid.branches().forEach(branch -> add(branch, 1));
    }

    int row(int bus) {
        Integer row = rows.get(bus);
        if (row == null) {
            throw new IllegalArgumentException("there is no bus " + bus);
        }
        return row;
    }

    void addShunt(int bus, Complex admittance) {
        add(bus, bus, admittance);
    }

    void remove(Branch branch) {
        add(branch, -1);
    }

    private void add(Branch branch, int sign) {
        int from = branch.from().bus();
        int to = branch.to().bus();
        Complex impedance = new Complex(branch.r(), branch.x());
        Complex series = (impedance.norm() < JUMPER.norm() ? JUMPER : impedance)
                .reciprocal()
                .multiply(sign);
        Complex tap = ComplexUtils.polar2Complex(branch.ratio(), branch.shift());
        add(from, from, series.divide(branch.ratio() * branch.ratio()));
        add(from, to, series.divide(tap.conjugate()).negate());
        add(to, from, series.divide(tap).negate());
        add(to, to, series);
        add(branch.from(), sign);
        add(branch.to(), sign);
    }

    private void add(Shunt shunt, int sign) {
        addShunt(shunt.bus(), new Complex(sign * shunt.g(), sign * shunt.b()));
    }

    private void add(int rowBus, int columnBus, Complex admittance) {
        g.add(row(rowBus), row(columnBus), admittance.getReal());
        b.add(row(rowBus), row(columnBus), admittance.getImaginary());
    }
}
