/** Commands that look into a recording without estimating anything. */
@NullMarked
package io.rotorstream.cli.recordings;

import org.jspecify.annotations.NullMarked;
