package io.rotorstream.core.filter;

/** One account of a frame: which sensors to leave out, and how much more than noise to allow for. */
final class Hypothesis {

    /** The sensors that are missing or held to be bad, as bits. */
    int leftOut;
    /** The share of each unmeasured input's jump variance that is allowed. */
    double jumpShare;
    /** How long before the frame the jump came. */
    double jumpAge;
    /** The share of the model's error variance that is allowed. */
    double doubt;
}
