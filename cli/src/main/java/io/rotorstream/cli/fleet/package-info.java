/** The commands that show and change the fleet topic. */
@NullMarked
package io.rotorstream.cli.fleet;

import org.jspecify.annotations.NullMarked;
