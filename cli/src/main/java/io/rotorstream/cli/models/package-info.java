/** Commands on grid models: importing and simulating them. */
@NullMarked
package io.rotorstream.cli.models;

import org.jspecify.annotations.NullMarked;
