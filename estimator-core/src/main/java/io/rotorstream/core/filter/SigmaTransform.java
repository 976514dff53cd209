package io.rotorstream.core.filter;

import io.rotorstream.core.filter.FilterSettings.Spread;
import io.rotorstream.core.model.DynamicModel;
import org.ejml.data.DMatrixRMaj;

/** Carries a Gaussian by its sigma points, with no derivatives. */
final class SigmaTransform implements Transform {
    final SigmaPoints points;
    /** One column a point, less their mean. */
    final DMatrixRMaj images;

    private final Mapping mapping;
    private final double[] point;
    private final double[] image;

    private SigmaTransform(SigmaPoints points, Mapping mapping, int to) {
        this.points = points;
        this.mapping = mapping;
        images = new DMatrixRMaj(to, points.count());
        point = new double[points.root.numRows];
        image = new double[to];
    }

    static SigmaTransform cubature(Mapping mapping, int from, int to) {
        return new SigmaTransform(SigmaPoints.cubature(from), mapping, to);
    }

    static Rule unscented(Spread spread) {
        return (mapping, from, to) -> new SigmaTransform(SigmaPoints.unscented(from, spread), mapping, to);
    }

    @Override
    public boolean carry(DynamicModel model, double[] mean, DMatrixRMaj covariance, Gaussian result) {
        if (!points.spread(covariance)) {
            return false;
        }
        map(model, mean, result.mean);
        points.covariance(images, result.covariance);
        return true;
    }

    /** Maps the points, spread about {@code mean} by the root as it stands. */
    void map(DynamicModel model, double[] mean, double[] imageMean) {
        for (int p = 0; p < points.count(); p++) {
            points.place(p, mean, point);
            mapping.apply(model, point, image);
            for (int i = 0; i < image.length; i++) {
                images.unsafe_set(i, p, image[i]);
            }
        }
        points.centre(images, imageMean);
    }

    @Override
    public void crossCovariance(DMatrixRMaj cross) {
        points.crossCovariance(images, cross);
    }

    @Override
    public void slope(double[] direction, double[] change) {
        points.slope(images, direction, change);
    }
}
