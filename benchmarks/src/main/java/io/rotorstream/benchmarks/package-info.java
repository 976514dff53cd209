/** Measures speed and size, each beside its peer in the same run. {@code docs/performance.md} has the method. */
@NullMarked
package io.rotorstream.benchmarks;

import org.jspecify.annotations.NullMarked;
