package io.rotorstream.core.filter;

import io.rotorstream.core.model.Layout;
import java.util.Arrays;
import java.util.Optional;

/** The filters that users choose by name. */
public enum FilterKind {
    AICKF_UCI("aickf-uci"),
    CKF("ckf");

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

    /** A filter for models of this layout. */
    public Filter create(Layout layout) {
        return switch (this) {
            case AICKF_UCI -> new AickfUci(layout);
            case CKF -> new Ckf(layout);
        };
    }
}
