package io.rotorstream.formats.psse;

import io.rotorstream.formats.psse.PowerFlowCase.Bus;
import io.rotorstream.formats.psse.PowerFlowCase.Machine;

/**
 * A raw file's generator record. Impedances are per unit on the machine's base.
 *
 * @param zr with {@code zx}, the source impedance
 * @param rt with {@code xt} and the high side's ratio {@code gtap}, a step-up transformer between machine and bus
 */
public record RawGenerator(
        Bus bus, Machine dispatch, boolean inService, double zr, double zx, double rt, double xt, double gtap) {

    /** Whether the record holds its step-up transformer, so that its bus is on the high side. */
    public boolean holdsStepUp() {
        return rt != 0 || xt != 0;
    }
}
