/** The command that serves the operator's console. */
@NullMarked
package io.rotorstream.cli.console;

import org.jspecify.annotations.NullMarked;
