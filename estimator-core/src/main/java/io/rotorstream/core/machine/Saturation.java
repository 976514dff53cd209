package io.rotorstream.core.machine;

/** The quadratic saturation curve S(E) = B (E - A)^2 / E above the knee A. */
public record Saturation(double knee, double gain) {
    public static final Saturation NONE = new Saturation(Double.POSITIVE_INFINITY, 0);

    /** The curve through S(e1) = s1 and S(e2) = s2, where e1 is below e2. */
    public static Saturation through(double e1, double s1, double e2, double s2) {
        if (s2 <= 0) {
            return NONE;
        }
        double ratio = Math.sqrt(s1 * e1 / (s2 * e2));
        double knee = (e1 - ratio * e2) / (1 - ratio);
        return new Saturation(knee, s2 * e2 / ((e2 - knee) * (e2 - knee)));
    }

    public double at(double flux) {
        return flux > knee && flux > 0 ? gain * (flux - knee) * (flux - knee) / flux : 0;
    }
}
