package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import org.ejml.data.DMatrixRMaj;

/** A model's values and Jacobians at one place, by forward differences. */
final class Linearization {
    static final double RELATIVE_STEP = 1e-7;

    /** The point after the step. */
    final double[] advanced;

    final double[] outputs;
    /** F: the advanced states by the inputs. */
    final DMatrixRMaj statesByInputs;
    /** Hx. */
    final DMatrixRMaj outputsByStates;
    /** Hu. */
    final DMatrixRMaj outputsByInputs;

    private final Layout layout;
    private final double[] nudgedPoint;
    private final double[] nudgedOutputs;

    Linearization(Layout layout) {
        this.layout = layout;
        advanced = new double[layout.pointSize()];
        outputs = new double[layout.outputs()];
        statesByInputs = new DMatrixRMaj(layout.states(), layout.inputs());
        outputsByStates = new DMatrixRMaj(layout.outputs(), layout.states());
        outputsByInputs = new DMatrixRMaj(layout.outputs(), layout.inputs());
        nudgedPoint = new double[layout.pointSize()];
        nudgedOutputs = new double[layout.outputs()];
    }

    void ofTransition(DynamicModel model, double[] point, double[] inputs, double seconds) {
        System.arraycopy(point, 0, advanced, 0, point.length);
        model.advance(advanced, inputs, seconds);
        for (int j = 0; j < layout.transitionInputs() + layout.sharedInputs(); j++) {
            double value = inputs[j];
            double step = nudge(inputs, j);
            System.arraycopy(point, 0, nudgedPoint, 0, point.length);
            model.advance(nudgedPoint, inputs, seconds);
            inputs[j] = value;
            writeSlopes(nudgedPoint, advanced, step, statesByInputs, j);
        }
    }

    void ofOutputs(DynamicModel model, double[] point, double[] inputs) {
        model.outputs(point, inputs, outputs);
        for (int j = 0; j < layout.states(); j++) {
            double value = point[j];
            double step = nudge(point, j);
            model.outputs(point, inputs, nudgedOutputs);
            point[j] = value;
            writeSlopes(nudgedOutputs, outputs, step, outputsByStates, j);
        }
        for (int j = layout.transitionInputs(); j < layout.inputs(); j++) {
            double value = inputs[j];
            double step = nudge(inputs, j);
            model.outputs(point, inputs, nudgedOutputs);
            inputs[j] = value;
            writeSlopes(nudgedOutputs, outputs, step, outputsByInputs, j);
        }
    }

    /** Returns the step as rounding left it. */
    static double nudge(double[] values, int index) {
        double before = values[index];
        values[index] += RELATIVE_STEP * (1 + Math.abs(before));
        return values[index] - before;
    }

    static void writeSlopes(double[] nudged, double[] plain, double step, DMatrixRMaj jacobian, int column) {
        double perStep = 1 / step;
        for (int i = 0; i < jacobian.numRows; i++) {
            jacobian.unsafe_set(i, column, (nudged[i] - plain[i]) * perStep);
        }
    }
}
