package io.rotorstream.console.web;

import org.jspecify.annotations.Nullable;

/**
 * Where an alarm stands with the operator.
 *
 * @param shelf the one that it lies on now
 */
record Standing(Episode episode, Listing list, boolean acknowledged, Act.@Nullable Shelf shelf) {
    /** The list that an alarm is on, the most pressing first. Spelt as the routes have them. */
    enum Listing {
        /** Active, or cleared and not yet acknowledged. */
        current,
        shelved,
        past,
        recorded
    }

    boolean isSounding() {
        return list == Listing.current && episode.isActive();
    }

    boolean awaitsAcknowledgement() {
        return list == Listing.current && !acknowledged;
    }
}
