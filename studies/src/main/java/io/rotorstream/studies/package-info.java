/** The papers' experiments, with our figures beside theirs. {@link io.rotorstream.studies.Study} lists them. */
@NullMarked
package io.rotorstream.studies;

import org.jspecify.annotations.NullMarked;
