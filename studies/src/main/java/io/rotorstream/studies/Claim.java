package io.rotorstream.studies;

/**
 * What a paper says, held against this run's figures.
 *
 * @param evidence the figures, and why where the claim does not hold
 */
public record Claim(String statement, boolean holds, String evidence) {}
