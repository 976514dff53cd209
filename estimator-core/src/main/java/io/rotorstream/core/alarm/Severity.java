package io.rotorstream.core.alarm;

/** How soon an operator should act. */
public enum Severity {
    LOW,
    MEDIUM,
    HIGH
}
