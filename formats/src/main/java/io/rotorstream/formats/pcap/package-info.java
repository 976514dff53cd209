/** Packet captures, pcap and pcapng, read as the TCP and UDP flows that they hold. */
@NullMarked
package io.rotorstream.formats.pcap;

import org.jspecify.annotations.NullMarked;
