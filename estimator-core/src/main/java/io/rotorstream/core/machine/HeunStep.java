package io.rotorstream.core.machine;

/** One step of Heun's method, over which the stator current runs in a straight line. */
interface HeunStep {
    void take(double[] x, double id, double iq, double endId, double endIq, double seconds);

    static HeunStep of(MachineEquations machine) {
        return machine instanceof SynchronousMachine full ? full::heunStep : fromRates(machine);
    }

    static HeunStep fromRates(MachineEquations machine) {
        double[] rates = new double[machine.stateCount()];
        double[] trial = new double[rates.length];
        double[] trialRates = new double[rates.length];
        return (x, id, iq, endId, endIq, seconds) -> {
            machine.rates(x, id, iq, rates);
            for (int i = 0; i < rates.length; i++) {
                trial[i] = x[i] + seconds * rates[i];
            }
            machine.rates(trial, endId, endIq, trialRates);
            for (int i = 0; i < rates.length; i++) {
                x[i] += 0.5 * seconds * (rates[i] + trialRates[i]);
            }
        };
    }
}
