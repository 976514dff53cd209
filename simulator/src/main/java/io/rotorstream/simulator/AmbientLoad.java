package io.rotorstream.simulator;

import io.rotorstream.formats.psse.PowerFlowCase.Load;
import io.rotorstream.simulator.network.Network;
import java.util.random.RandomGenerator;
import org.hipparchus.complex.Complex;

/**
 * The random part of one load: its admittance wanders as an Ornstein-Uhlenbeck process. The difference is drawn as a
 * current at the voltage last solved, which spares reducing the network at every step.
 */
final class AmbientLoad {
    private static final double CORRELATION_SECONDS = 1;

    private final Network.Port port;
    private final Complex admittance;
    private final double spread;
    private double deviation;

    /** The {@code spread} is the standard deviation as a share of the load. */
    AmbientLoad(Load load, Network network, double spread) {
        port = network.addPort(load.bus());
        admittance = network.admittanceOf(load);
        this.spread = spread;
    }

    void wander(double step, RandomGenerator random) {
        double fading = step / CORRELATION_SECONDS;
        deviation += spread * Math.sqrt(2 * fading) * random.nextGaussian() - fading * deviation;
    }

    void inject() {
        double g = deviation * admittance.getReal();
        double b = deviation * admittance.getImaginary();
        port.currentRe = b * port.voltageIm - g * port.voltageRe;
        port.currentIm = -b * port.voltageRe - g * port.voltageIm;
    }
}
