/** Commands that put a recording on the topics and show what is on them. */
@NullMarked
package io.rotorstream.cli.topics;

import org.jspecify.annotations.NullMarked;
