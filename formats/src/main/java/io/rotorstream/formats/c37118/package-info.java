/**
 * The IEEE C37.118.2 synchrophasor protocol, free of sockets. Bytes pass through a {@link
 * io.rotorstream.formats.c37118.MessageSplitter} and a {@link io.rotorstream.formats.c37118.StreamDecoder} to become
 * frames; a {@link io.rotorstream.formats.c37118.MessageEncoder} goes the other way. What the standard calls a frame is
 * a message here, since a frame is one generator's measurements.
 */
@NullMarked
package io.rotorstream.formats.c37118;

import org.jspecify.annotations.NullMarked;
