package io.rotorstream.jobs;

/** A failure after which the job goes back to its last checkpoint and tries again. */
public record Setback(long epochMillis, String reason) {}
