package io.rotorstream.core.filter;

import io.rotorstream.core.filter.TextbookFilter.Refinement;
import io.rotorstream.core.model.Layout;
import java.util.Arrays;
import java.util.Optional;

/** The filters that users choose by name. */
public enum FilterKind {
    AICKF_UCI("aickf-uci"),
    EKF("ekf"),
    IEKF("iekf"),
    UKF("ukf"),
    CKF("ckf"),
    ACKF("ackf"),
    ENKF("enkf"),
    EKF_UI("ekf-ui"),
    UKF_UI("ukf-ui"),
    CKF_UI("ckf-ui"),
    RSCKF("rsckf");

    private final String label;

    FilterKind(String label) {
        this.label = label;
    }

    public static Optional<FilterKind> named(String label) {
        return Arrays.stream(values()).filter(kind -> kind.label.equals(label)).findFirst();
    }

    /** The name in fleet files and on the command line. */
    public String label() {
        return label;
    }

    /** Why this filter is no choice for models of this layout, as a clause about "it" and "the model". */
    public Optional<String> objection(Layout layout) {
        if (this != EKF_UI && this != UKF_UI && this != CKF_UI) {
            return Optional.empty();
        }
        int unknown = UnknownInputFilter.unknownInputs(layout).length;
        if (unknown == 0) {
            return Optional.of("it estimates unknown inputs, and the model has none");
        }
        return unknown <= layout.outputs()
                ? Optional.empty()
                : Optional.of("it needs an output for each unknown input, and the model has " + layout.outputs()
                        + " for " + unknown);
    }

    /** A filter for models of this layout, with the default settings. */
    public Filter create(Layout layout) {
        return create(layout, FilterSettings.DEFAULT);
    }

    public Filter create(Layout layout, FilterSettings settings) {
        Transform.Rule taylor = TaylorTransform::new;
        Transform.Rule unscented = SigmaTransform.unscented(settings.spread());
        Transform.Rule cubature = SigmaTransform::cubature;
        double threshold = settings.residualThreshold();
        return switch (this) {
            case AICKF_UCI -> new AickfUci(layout);
            case EKF -> new TextbookFilter(layout, taylor, Refinement.NONE, threshold);
            case IEKF -> new TextbookFilter(layout, taylor, Refinement.ITERATED, threshold);
            case UKF -> new TextbookFilter(layout, unscented, Refinement.NONE, threshold);
            case CKF -> new TextbookFilter(layout, cubature, Refinement.NONE, threshold);
            case ACKF -> new TextbookFilter(layout, cubature, Refinement.ADAPTIVE, threshold);
            case ENKF -> new EnsembleFilter(layout, settings.members(), settings.seed());
            case EKF_UI -> new UnknownInputFilter(layout, taylor, settings.averagingSeconds());
            case UKF_UI -> new UnknownInputFilter(layout, unscented, settings.averagingSeconds());
            case CKF_UI -> new UnknownInputFilter(layout, cubature, settings.averagingSeconds());
            case RSCKF -> new SquareRootFilter(layout, settings.kernel());
        };
    }
}
