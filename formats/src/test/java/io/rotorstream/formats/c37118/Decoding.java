package io.rotorstream.formats.c37118;

import io.rotorstream.formats.recording.Harvest;
import io.rotorstream.formats.recording.SourcedFleet;
import io.rotorstream.schemas.Frame;
import java.nio.ByteBuffer;

/** A decoder and all that it has given. */
final class Decoding {
    final Harvest out = Harvest.empty();
    final StreamDecoder decoder;
    private final MessageSplitter splitter;

    Decoding(String... sources) {
        decoder = new StreamDecoder("pdc", SourcedFleet.of(sources).units(), out::add, out.warnings()::add);
        splitter = new MessageSplitter(decoder::accept);
    }

    Decoding feed(byte[]... messages) {
        splitter.feed(ByteBuffer.wrap(Device.join(messages)));
        return this;
    }

    Frame last() {
        return out.frames().get(out.frames().size() - 1);
    }
}
