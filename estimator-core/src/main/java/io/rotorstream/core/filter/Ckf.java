package io.rotorstream.core.filter;

import io.rotorstream.core.filter.StepReport.Fit;
import io.rotorstream.core.model.DynamicModel;
import io.rotorstream.core.model.Layout;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The plain cubature Kalman filter: it takes inputs as exact and noise as given, and believes every measurement. */
final class Ckf implements Filter {
    private final Layout layout;
    private final Observation frame;
    private final CubaturePrediction prediction;
    private final CubaturePoints points;
    private final KalmanUpdate update;
    private final StepReport report;
    private final DMatrixRMaj stateOffsets;
    private final DMatrixRMaj outputImages;
    private final double[] values;
    private final double[] point;
    private final double[] outputs;

    Ckf(Layout layout) {
        this.layout = layout;
        frame = new Observation(layout);
        prediction = new CubaturePrediction(layout, layout.states());
        points = new CubaturePoints(layout.states());
        update = new KalmanUpdate(layout.states(), layout.outputs());
        report = new StepReport(layout);
        stateOffsets = new DMatrixRMaj(layout.states(), points.count());
        outputImages = new DMatrixRMaj(layout.outputs(), points.count());
        values = new double[layout.measurements()];
        point = new double[layout.pointSize()];
        outputs = new double[layout.outputs()];
    }

    @Override
    public StepReport step(DynamicModel model, Belief belief, double[] measurements, double seconds) {
        frame.take(model, belief, measurements, seconds);
        frame.fill(frame.missing, values);
        report.fit = Fit.DIVERGED;
        if (prediction.predict(model, belief, values, seconds) && points.spread(prediction.covariance)) {
            formInnovation(model, belief);
            if (update.solve()) {
                commit(model, belief);
                update.report(report, 0);
                report.fit = Fit.CONSISTENT;
            }
        }
        return report;
    }

    private void formInnovation(DynamicModel model, Belief belief) {
        for (int p = 0; p < points.count(); p++) {
            points.place(p, prediction.mean, point);
            model.outputs(point, values, outputs);
            for (int i = 0; i < layout.states(); i++) {
                stateOffsets.unsafe_set(i, p, point[i] - prediction.mean[i]);
            }
            for (int k = 0; k < outputs.length; k++) {
                outputImages.unsafe_set(k, p, outputs[k]);
            }
        }
        CubaturePoints.centre(outputImages, outputs);
        CubaturePoints.covariance(outputImages, update.innovationCovariance);
        CommonOps_DDRM.multTransB(1.0 / points.count(), stateOffsets, outputImages, update.crossCovariance);
        for (int s = 0; s < layout.sensors(); s++) {
            for (int m = Math.max(layout.first(s), layout.inputs()); m < layout.end(s); m++) {
                int k = m - layout.inputs();
                update.absent[k] = Observation.has(frame.missing, s);
                update.innovation[k] = values[m] - outputs[k];
                update.innovationCovariance.add(k, k, belief.noiseVariance[s]);
            }
        }
    }

    private void commit(DynamicModel model, Belief belief) {
        for (int i = 0; i < layout.states(); i++) {
            belief.mean[i] = prediction.mean[i] + update.pull(update.crossCovariance, i);
        }
        System.arraycopy(values, layout.transitionInputs(), belief.mean, layout.states(), layout.sharedInputs());
        CommonOps_DDRM.insert(prediction.covariance, belief.covariance, 0, 0);
        update.shrink(belief.covariance);
        model.outputs(belief.mean, values, outputs);
        System.arraycopy(values, 0, belief.course, 0, layout.inputs());
        System.arraycopy(outputs, 0, belief.course, layout.inputs(), outputs.length);
        frame.learnAgitation(belief, frame.missing);
    }
}
