/** The Flink operator that orders, estimates and watches each generator, and its versioned state. */
@NullMarked
package io.rotorstream.operators;

import org.jspecify.annotations.NullMarked;
