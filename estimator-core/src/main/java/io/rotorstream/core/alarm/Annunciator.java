package io.rotorstream.core.alarm;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Which alarms of one kind stand on one generator. It sees to it that raising and clearing alternate. */
final class Annunciator {
    /** The channel of an alarm that concerns the generator as a whole. */
    static final String WHOLE = "";

    private final AlarmKind kind;
    private final List<AlarmEvent> events;
    private final List<String> standing = new ArrayList<>();

    Annunciator(AlarmKind kind, List<AlarmEvent> events) {
        this.kind = kind;
        this.events = events;
    }

    /** Formats a message the same way in every locale. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on this library's class path.
    static String text(String format, Object... figures) {
        return String.format(Locale.ROOT, format, figures);
    }

    boolean isRaised(String channel) {
        return standing.contains(channel);
    }

    void raise(String channel, long timeUs, String message) {
        if (!isRaised(channel)) {
            standing.add(channel);
            events.add(new AlarmEvent(kind, channel, true, timeUs, message));
        }
    }

    void clear(String channel, long timeUs, String message) {
        if (standing.remove(channel)) {
            events.add(new AlarmEvent(kind, channel, false, timeUs, message));
        }
    }

    void clearAll(long timeUs, String message) {
        List.copyOf(standing).forEach(channel -> clear(channel, timeUs, message));
    }

    void write(DataOutput out) throws IOException {
        out.writeByte(standing.size());
        for (String channel : standing) {
            out.writeUTF(channel);
        }
    }

    void read(DataInput in) throws IOException {
        for (int left = in.readUnsignedByte(); left > 0; left--) {
            standing.add(in.readUTF());
        }
    }
}
