package io.rotorstream.core.machine;

/**
 * Something wrong with one parameter.
 *
 * @param impossible true where no machine could have it, false where it is merely unusual
 */
public record ParameterFinding(String parameter, boolean impossible, String cause) {}
