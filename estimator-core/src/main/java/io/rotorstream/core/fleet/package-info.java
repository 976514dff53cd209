/** What is known of a generator before its first frame. */
@NullMarked
package io.rotorstream.core.fleet;

import org.jspecify.annotations.NullMarked;
