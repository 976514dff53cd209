/** Which of a model's states its sensors can reveal. */
@NullMarked
package io.rotorstream.core.observability;

import org.jspecify.annotations.NullMarked;
