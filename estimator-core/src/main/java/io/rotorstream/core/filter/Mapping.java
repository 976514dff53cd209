package io.rotorstream.core.filter;

import io.rotorstream.core.model.DynamicModel;

/** One of a model's equations, as a function of one vector. */
interface Mapping {
    void apply(DynamicModel model, double[] from, double[] to);
}
