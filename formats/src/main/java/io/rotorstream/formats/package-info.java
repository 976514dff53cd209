/** Fleet files, recordings and wire protocols, in and out. */
@NullMarked
package io.rotorstream.formats;

import org.jspecify.annotations.NullMarked;
