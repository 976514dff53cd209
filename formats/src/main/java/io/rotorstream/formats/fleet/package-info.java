/** Fleet files: the generators, and where their measurements are found. */
@NullMarked
package io.rotorstream.formats.fleet;

import org.jspecify.annotations.NullMarked;
