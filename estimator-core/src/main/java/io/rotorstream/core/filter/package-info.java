/** Filters for any dynamic model. */
@NullMarked
package io.rotorstream.core.filter;

import org.jspecify.annotations.NullMarked;
