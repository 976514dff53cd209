/** A real Kafka broker inside this process. */
@NullMarked
package io.rotorstream.broker;

import org.jspecify.annotations.NullMarked;
