package io.rotorstream.calibration;

import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import io.rotorstream.core.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A model with its parameters appended to its states, so that any filter estimates both (Damodharao and Ayyarao, eqs. 3
 * to 10). A point is the model's states, the parameters, and then the shared inputs.
 */
public final class JointModel implements DynamicModel {
    private final Function<double[], DynamicModel> family;
    private final Layout layout;
    private final int states;
    private final double[] parameters;
    private final double[] own;
    private final DMatrixRMaj ownCovariance;
    private DynamicModel model;

    /** The family gives a model, always of one layout, for any values of the parameters, zeros among them. */
    public JointModel(List<State> parameters, Function<double[], DynamicModel> family) {
        this.family = family;
        this.parameters = new double[parameters.size()];
        model = family.apply(this.parameters);
        Layout plain = model.layout();
        states = plain.states();
        own = new double[plain.pointSize()];
        ownCovariance = new DMatrixRMaj(states, states);
        List<State> all = new ArrayList<>(
                IntStream.range(0, states).mapToObj(plain::state).toList());
        all.addAll(parameters);
        layout = new Layout(
                all, IntStream.range(0, plain.sensors()).mapToObj(plain::sensor).toList());
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void advance(double[] point, double[] inputs, double seconds) {
        modelAt(point).advance(own, inputs, seconds);
        System.arraycopy(own, 0, point, 0, states);
    }

    @Override
    public void outputs(double[] point, double[] inputs, double[] outputs) {
        modelAt(point).outputs(own, inputs, outputs);
    }

    @Override
    public void addStepError(double[] point, double[] inputs, double seconds, DMatrixRMaj covariance) {
        CommonOps_DDRM.extract(covariance, 0, 0, ownCovariance);
        modelAt(point).addStepError(own, inputs, seconds, ownCovariance);
        CommonOps_DDRM.insert(ownCovariance, covariance, 0, 0);
    }

    @Override
    public void extrapolate(double[] point, double seconds, double[] measurements) {
        modelAt(point).extrapolate(own, seconds, measurements);
    }

    /** The model that has this point's parameters. The rest of the point goes into {@code own}. */
    private DynamicModel modelAt(double[] point) {
        int end = layout.states();
        System.arraycopy(point, 0, own, 0, states);
        System.arraycopy(point, end, own, states, layout.sharedInputs());
        if (!Arrays.equals(point, states, end, parameters, 0, parameters.length)) {
            System.arraycopy(point, states, parameters, 0, parameters.length);
            model = family.apply(parameters);
        }
        return model;
    }
}
