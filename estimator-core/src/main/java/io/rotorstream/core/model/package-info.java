/** What a filter needs to know of a dynamic system. */
@NullMarked
package io.rotorstream.core.model;

import org.jspecify.annotations.NullMarked;
