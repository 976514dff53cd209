/** The command that runs the papers' experiments. */
@NullMarked
package io.rotorstream.cli.study;

import org.jspecify.annotations.NullMarked;
