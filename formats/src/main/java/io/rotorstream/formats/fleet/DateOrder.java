package io.rotorstream.formats.fleet;

/** How to read a date such as 03/04/2026. */
public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST,
    /** Only for a year of two digits, as in 26-04-03. */
    YEAR_FIRST
}
