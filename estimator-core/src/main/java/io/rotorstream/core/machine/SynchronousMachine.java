package io.rotorstream.core.machine;

/**
 * The equations of PSS/E's GENROU and GENSAL, with Sauer and Pai's signs. A network phasor z has the rotor-frame parts
 * zd + j zq = j z exp(-j angle).
 *
 * <p>Field voltage and torque stand in the state vector with zero rate: whatever drives the machine moves them.
 */
public final class SynchronousMachine {
    public static final int ANGLE = 0;
    /** Speed less the nominal 1. */
    public static final int SLIP = 1;

    public static final int EFD = 2;
    public static final int TM = 3;
    public static final int EQP = 4;
    public static final int PSI1D = 5;
    public static final int PSI2Q = 6;
    /** Last, since a salient-pole machine lacks it. */
    public static final int EDP = 7;

    private final boolean roundRotor;
    private final double nominalSpeed;
    private final double perInertia;
    private final double damping;
    private final double ra;
    private final Axis d;
    private final Axis q;
    private final Saturation saturation;
    private final double qSaturationShare;

    /** One axis's reactances, and the reciprocals of its open-circuit time constants. */
    private record Axis(
            double synchronous,
            double transientDrop,
            double damperDrop,
            double subtransient,
            double share,
            double coupling,
            double transientRate,
            double damperRate) {

        static Axis of(double x, double xp, double xpp, double xl, double t0p, double t0pp) {
            double share = (xpp - xl) / (xp - xl);
            return new Axis(x, x - xp, xp - xl, xpp, share, (1 - share) / (xp - xl), 1 / t0p, 1 / t0pp);
        }
    }

    /** Takes parameters in which {@link MachineKind#check} finds nothing impossible. */
    public SynchronousMachine(MachineKind kind, Parameters p, double frequencyHz) {
        roundRotor = kind == MachineKind.GENROU;
        nominalSpeed = 2 * Math.PI * frequencyHz;
        perInertia = 1 / (2 * p.get("H"));
        damping = p.values().getOrDefault("D", 0.0);
        ra = p.values().getOrDefault("Ra", 0.0);
        double xl = p.get("Xl");
        double xq = p.get("Xq");
        d = Axis.of(p.get("Xd"), p.get("Xdp"), p.get("Xdpp"), xl, p.get("Td0p"), p.get("Td0pp"));
        q = roundRotor
                ? Axis.of(xq, p.get("Xqp"), p.get("Xqpp"), xl, p.get("Tq0p"), p.get("Tq0pp"))
                : Axis.of(xq, xq, p.get("Xqpp"), xl, Double.POSITIVE_INFINITY, p.get("Tq0pp"));
        saturation = Saturation.through(
                1.0, p.values().getOrDefault("S10", 0.0), 1.2, p.values().getOrDefault("S12", 0.0));
        qSaturationShare = roundRotor ? (xq - xl) / (d.synchronous - xl) : 0;
    }

    public int stateCount() {
        return roundRotor ? EDP + 1 : EDP;
    }

    /** Electrical radians a second. */
    public double nominalSpeed() {
        return nominalSpeed;
    }

    /** 1 / 2H: the speed gained in a second from one per unit of spare torque. */
    public double perInertia() {
        return perInertia;
    }

    public double ra() {
        return ra;
    }

    public double xdpp() {
        return d.subtransient;
    }

    public double xqpp() {
        return q.subtransient;
    }

    /** The shortest open-circuit time constant, which limits an explicit integration step. */
    public double shortestTimeConstant() {
        return 1 / Math.max(Math.max(d.damperRate, q.damperRate), Math.max(d.transientRate, q.transientRate));
    }

    /** E'd, which is zero on a salient-pole machine. */
    public double edp(double[] x) {
        return roundRotor ? x[EDP] : 0;
    }

    /** E''d. */
    public double edpp(double[] x) {
        return q.share * edp(x) - (1 - q.share) * x[PSI2Q];
    }

    /** E''q. */
    public double eqpp(double[] x) {
        return d.share * x[EQP] + (1 - d.share) * x[PSI1D];
    }

    public double vd(double[] x, double id, double iq) {
        return edpp(x) + q.subtransient * iq - ra * id;
    }

    public double vq(double[] x, double id, double iq) {
        return eqpp(x) - d.subtransient * id - ra * iq;
    }

    /** Writes each state's rate of change under the stator current Id + j Iq. */
    public void rates(double[] x, double id, double iq, double[] rates) {
        double edpp = edpp(x);
        double eqpp = eqpp(x);
        double edp = edp(x);
        double saturating = roundRotor ? eqpp : x[EQP];
        double s = saturation.gain() == 0
                ? 0
                : saturation.at(roundRotor ? Math.sqrt(edpp * edpp + eqpp * eqpp) : saturating);
        double torque = edpp * id + eqpp * iq + (q.subtransient - d.subtransient) * id * iq;
        double fieldCurrent =
                x[EQP] + d.transientDrop * (d.share * id + d.coupling * (x[EQP] - x[PSI1D])) + s * saturating;

        rates[ANGLE] = nominalSpeed * x[SLIP];
        rates[SLIP] = perInertia * (x[TM] - torque - damping * x[SLIP]);
        rates[EFD] = 0;
        rates[TM] = 0;
        rates[EQP] = d.transientRate * (x[EFD] - fieldCurrent);
        rates[PSI1D] = d.damperRate * (x[EQP] - x[PSI1D] - d.damperDrop * id);
        rates[PSI2Q] = q.damperRate * (-edp - x[PSI2Q] - q.damperDrop * iq);
        if (roundRotor) {
            double drive = q.transientDrop * (q.share * iq - q.coupling * (edp + x[PSI2Q]));
            rates[EDP] = q.transientRate * (drive - edp - s * edpp * qSaturationShare);
        }
    }

    /** Writes the state that rests, at nominal speed, at these terminal phasors. */
    public void steadyState(double vRe, double vIm, double iRe, double iIm, double[] x) {
        double behindRe = vRe + ra * iRe;
        double behindIm = vIm + ra * iIm;
        double flux = Math.hypot(behindRe - d.subtransient * iIm, behindIm + d.subtransient * iRe);
        // Saturation shortens Xq, and depends on the angle in turn where X''q differs from X''d.
        for (int pass = 0; pass < 4; pass++) {
            double xq =
                    q.subtransient + (q.synchronous - q.subtransient) / (1 + qSaturationShare * saturation.at(flux));
            x[ANGLE] = Math.atan2(behindIm + xq * iRe, behindRe - xq * iIm);
            settleFluxes(vRe, vIm, iRe, iIm, x);
            flux = Math.hypot(edpp(x), eqpp(x));
        }
        double sin = Math.sin(x[ANGLE]);
        double cos = Math.cos(x[ANGLE]);
        double saturating = roundRotor ? eqpp(x) : x[EQP];
        x[SLIP] = 0;
        x[EFD] = x[EQP]
                + d.transientDrop * (iRe * sin - iIm * cos)
                + saturation.at(roundRotor ? flux : saturating) * saturating;
        x[TM] = behindRe * iRe + behindIm * iIm;
    }

    /** Writes the fluxes that give these terminal phasors at the angle in x, with the dampers at rest if they can be. */
    public void settleFluxes(double vRe, double vIm, double iRe, double iIm, double[] x) {
        double sin = Math.sin(x[ANGLE]);
        double cos = Math.cos(x[ANGLE]);
        double id = iRe * sin - iIm * cos;
        double iq = iRe * cos + iIm * sin;
        double edpp = vRe * sin - vIm * cos + ra * id - q.subtransient * iq;
        double eqpp = vRe * cos + vIm * sin + ra * iq + d.subtransient * id;
        x[EQP] = eqpp + (1 - d.share) * d.damperDrop * id;
        x[PSI1D] = x[EQP] - d.damperDrop * id;
        if (roundRotor) {
            x[EDP] = edpp - (1 - q.share) * q.damperDrop * iq;
            x[PSI2Q] = -x[EDP] - q.damperDrop * iq;
        } else {
            x[PSI2Q] = -edpp / (1 - q.share);
        }
    }
}
