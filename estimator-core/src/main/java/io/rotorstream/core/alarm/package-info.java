/** Turns a generator's estimates into alarms. A new alarm is one {@code Detector} and its line in {@link AlarmKind}. */
@NullMarked
package io.rotorstream.core.alarm;

import org.jspecify.annotations.NullMarked;
