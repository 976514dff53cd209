/** The C37.118.2 gateway from PMUs and concentrators to Kafka, and simulated devices to try it on. */
@NullMarked
package io.rotorstream.cli.gateway;

import org.jspecify.annotations.NullMarked;
