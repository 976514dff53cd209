/** The rotorstream command. Each family of subcommands has a package below this one. */
@NullMarked
package io.rotorstream.cli;

import org.jspecify.annotations.NullMarked;
