/** The metrics and health routes of the commands that run unattended. */
@NullMarked
package io.rotorstream.cli.monitoring;

import org.jspecify.annotations.NullMarked;
