/** The demo: a simulated fleet, a real broker and the real job, in one process. */
@NullMarked
package io.rotorstream.cli.demo;

import org.jspecify.annotations.NullMarked;
