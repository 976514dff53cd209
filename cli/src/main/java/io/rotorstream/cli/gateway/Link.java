package io.rotorstream.cli.gateway;

/** The gateway's way to one address, kept up for as long as it runs. */
interface Link {
    /** Whether all is well with it now. */
    boolean isStreaming();

    /** Returns once it will give no more frames. */
    void close();
}
