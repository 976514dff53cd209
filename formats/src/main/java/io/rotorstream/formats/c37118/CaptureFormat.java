package io.rotorstream.formats.c37118;

import io.rotorstream.formats.fleet.Fleet;
import io.rotorstream.formats.pcap.PacketCapture;
import io.rotorstream.formats.recording.Contents;
import io.rotorstream.formats.recording.InputFile;
import io.rotorstream.formats.recording.Recording;
import io.rotorstream.formats.recording.RecordingFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** C37.118 as a raw byte stream, or in a pcap or pcapng file. */
public final class CaptureFormat implements RecordingFormat {
    /** A lone message that does not open the file may be chance. */
    @Override
    public boolean recognizes(InputFile file) {
        byte[] head = file.head();
        if (PacketCapture.recognizes(head)) {
            return true;
        }
        List<Message> messages = new ArrayList<>();
        MessageSplitter splitter = new MessageSplitter(messages::add);
        splitter.feed(ByteBuffer.wrap(head));
        splitter.flush();
        return messages.size() > 1 || (messages.size() == 1 && Message.opensWith(head[0], head[1]));
    }

    @Override
    public Recording open(InputFile file, Fleet fleet, Consumer<String> warnings) {
        return new CaptureRecording(file, fleet, warnings);
    }

    @Override
    public Contents describe(InputFile file, Consumer<String> warnings) {
        return new CaptureSurvey(file, warnings).contents();
    }
}
