/** Machine equations and their parameters. */
@NullMarked
package io.rotorstream.core.machine;

import org.jspecify.annotations.NullMarked;
