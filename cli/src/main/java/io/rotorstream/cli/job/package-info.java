/** The commands that run the job: over a recording, live, or over a topic's past. */
@NullMarked
package io.rotorstream.cli.job;

import org.jspecify.annotations.NullMarked;
