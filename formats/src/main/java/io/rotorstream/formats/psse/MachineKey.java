package io.rotorstream.formats.psse;

/** What joins a dyr record to a raw file's generator. */
record MachineKey(int bus, String id) {
    @Override
    public String toString() {
        return "machine " + id + " at bus " + bus;
    }
}
