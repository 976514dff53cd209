package io.rotorstream.core.model;

/**
 * A measurement that frames carry by name.
 *
 * @param name ends in its unit
 * @param sensor the name of the sensor that it belongs to
 * @param least with {@code most}, the range outside which a value is physically impossible
 * @param noise the standard deviation to assume at first, where the fleet file gives none
 * @param needed whether the model cannot be started or checked without it
 */
public record Channel(String name, String sensor, double least, double most, double noise, boolean needed) {}
