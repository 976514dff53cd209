/** Follows one generator from frame to frame: starting, coasting, restarting, and going offline. */
@NullMarked
package io.rotorstream.core.tracking;

import org.jspecify.annotations.NullMarked;
