/** What all commands share: output, progress, Ctrl-C and common options. */
@NullMarked
package io.rotorstream.cli.shell;

import org.jspecify.annotations.NullMarked;
