package io.rotorstream.formats.c37118;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.c37118.Configuration.AnalogChannel;
import io.rotorstream.formats.c37118.Configuration.Format;
import io.rotorstream.formats.c37118.Configuration.PhasorChannel;
import io.rotorstream.formats.c37118.Configuration.Pmu;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The body of a configuration message, in its two layouts. That of CFG-3 excludes the fragment index. */
enum ConfigurationCodec {
    CFG_2 {
        @Override
        String readName(ByteBuffer in) {
            return text(take(in, NAME_BYTES));
        }

        @Override
        void writeName(ByteBuffer out, String name) {
            byte[] bytes = utf8(name, NAME_BYTES);
            byte[] padded = Arrays.copyOf(bytes, NAME_BYTES);
            Arrays.fill(padded, bytes.length, NAME_BYTES, (byte) ' ');
            out.put(padded);
        }

        @Override
        PhasorChannel readPhasor(ByteBuffer in, String name, Format format) {
            int unit = in.getInt();
            double scale = format.floatPhasors() ? 1 : (unit & MAX_24_BITS) * PHUNIT_STEP;
            return new PhasorChannel(name, (unit >> 24 & 1) != 0, scale, 0);
        }

        @Override
        void writePhasor(ByteBuffer out, PhasorChannel channel, Format format) {
            long steps = Math.round(channel.scale() / PHUNIT_STEP);
            boolean fits = format.floatPhasors() ? channel.scale() == 1 : steps >= 1 && steps <= MAX_24_BITS;
            requireStatable(fits && channel.angleOffsetRad() == 0, channel.name());
            out.putInt((channel.current() ? 1 << 24 : 0) | (int) steps);
        }

        @Override
        AnalogChannel readAnalog(ByteBuffer in, String name) {
            skip(in, 4); // The standard leaves the meaning of ANUNIT's factor to the user.
            return AnalogChannel.unscaled(name);
        }

        @Override
        void writeAnalog(ByteBuffer out, AnalogChannel channel) {
            requireStatable(channel.scale() == 1 && channel.offset() == 0, channel.name());
            out.putInt(1);
        }
    },

    CFG_3 {
        @Override
        String readName(ByteBuffer in) {
            return text(take(in, in.get() & 0xFF));
        }

        @Override
        void writeName(ByteBuffer out, String name) {
            byte[] bytes = utf8(name, 0xFF);
            out.put((byte) bytes.length).put(bytes);
        }

        @Override
        PhasorChannel readPhasor(ByteBuffer in, String name, Format format) {
            boolean current = (in.getInt() & CURRENT_FLAG) != 0;
            return new PhasorChannel(name, current, in.getFloat(), in.getFloat());
        }

        @Override
        void writePhasor(ByteBuffer out, PhasorChannel channel, Format format) {
            out.putInt((channel.current() ? CURRENT_FLAG : 0) | POSITIVE_SEQUENCE_FLAG);
            out.putFloat((float) channel.scale()).putFloat((float) channel.angleOffsetRad());
        }

        @Override
        AnalogChannel readAnalog(ByteBuffer in, String name) {
            return new AnalogChannel(name, in.getFloat(), in.getFloat());
        }

        @Override
        void writeAnalog(ByteBuffer out, AnalogChannel channel) {
            out.putFloat((float) channel.scale()).putFloat((float) channel.offset());
        }
    };

    /** The most that the fragments of one CFG-3 may add up to. */
    static final int MAX_BYTES = 4 << 20;

    private static final int NAME_BYTES = 16;
    private static final int MAX_24_BITS = 0xFFFFFF;
    private static final double PHUNIT_STEP = 1e-5;
    private static final int CURRENT_FLAG = 0x0800;
    private static final int POSITIVE_SEQUENCE_FLAG = 0x0100;
    private static final int GLOBAL_ID_BYTES = 16;

    /** Latitude, longitude, elevation, service class, window and group delay. */
    private static final int SITE_BYTES = 21;

    abstract String readName(ByteBuffer in);

    abstract void writeName(ByteBuffer out, String name);

    abstract PhasorChannel readPhasor(ByteBuffer in, String name, Format format);

    abstract void writePhasor(ByteBuffer out, PhasorChannel channel, Format format);

    abstract AnalogChannel readAnalog(ByteBuffer in, String name);

    abstract void writeAnalog(ByteBuffer out, AnalogChannel channel);

    Configuration read(int streamId, ByteBuffer in) {
        try {
            int timeBase = in.getInt() & MAX_24_BITS;
            if (timeBase == 0) {
                throw new BadInputException("its time base is 0");
            }
            List<Pmu> pmus = new ArrayList<>();
            int dataBytes = Message.MIN_BYTES;
            for (int left = in.getChar(); left > 0; left--) {
                Pmu pmu = readPmu(in);
                pmus.add(pmu);
                dataBytes += pmu.blockBytes();
                if (dataBytes > Message.MAX_BYTES) {
                    throw new BadInputException("its channels exceed the " + Message.MAX_BYTES + " bytes of a frame");
                }
            }
            return new Configuration(streamId, timeBase, in.getShort(), pmus);
        } catch (BufferUnderflowException e) {
            throw new BadInputException("it ends before all the channels that it declares", e);
        }
    }

    private Pmu readPmu(ByteBuffer in) {
        String station = readName(in);
        int id = in.getChar();
        skip(in, this == CFG_3 ? GLOBAL_ID_BYTES : 0);
        Format format = Format.of(in.getChar());
        int phasorCount = in.getChar();
        int analogCount = in.getChar();
        int digitalWords = in.getChar();
        List<String> names = new ArrayList<>();
        for (int i = 0; i < phasorCount + analogCount; i++) {
            names.add(readName(in));
        }
        for (int i = 0; i < 16 * digitalWords; i++) {
            readName(in);
        }
        List<PhasorChannel> phasors = new ArrayList<>();
        for (String name : names.subList(0, phasorCount)) {
            phasors.add(readPhasor(in, name, format));
        }
        List<AnalogChannel> analogs = new ArrayList<>();
        for (String name : names.subList(phasorCount, names.size())) {
            analogs.add(readAnalog(in, name));
        }
        skip(in, 4 * digitalWords + (this == CFG_3 ? SITE_BYTES : 0));
        int nominalHz = (in.getChar() & 1) != 0 ? 50 : 60;
        return new Pmu(station, id, format, phasors, analogs, digitalWords, nominalHz, in.getChar());
    }

    ByteBuffer write(Configuration configuration) {
        int room = 8;
        for (Pmu pmu : configuration.pmus()) {
            room += 320 + 268 * (pmu.phasors().size() + pmu.analogs().size() + pmu.digitalWords());
        }
        ByteBuffer out = ByteBuffer.allocate(room);
        out.putInt(configuration.timeBase())
                .putShort((short) configuration.pmus().size());
        configuration.pmus().forEach(pmu -> writePmu(out, pmu));
        return out.putShort((short) configuration.dataRate()).flip();
    }

    private void writePmu(ByteBuffer out, Pmu pmu) {
        writeName(out, pmu.station());
        out.putShort((short) pmu.id());
        skip(out, this == CFG_3 ? GLOBAL_ID_BYTES : 0);
        out.putShort((short) pmu.format().bits());
        out.putShort((short) pmu.phasors().size());
        out.putShort((short) pmu.analogs().size());
        out.putShort((short) pmu.digitalWords());
        pmu.phasors().forEach(channel -> writeName(out, channel.name()));
        pmu.analogs().forEach(channel -> writeName(out, channel.name()));
        for (int i = 0; i < 16 * pmu.digitalWords(); i++) {
            writeName(out, "");
        }
        pmu.phasors().forEach(channel -> writePhasor(out, channel, pmu.format()));
        pmu.analogs().forEach(channel -> writeAnalog(out, channel));
        skip(out, 4 * pmu.digitalWords());
        if (this == CFG_3) {
            float unspecified = Float.POSITIVE_INFINITY;
            out.putFloat(unspecified).putFloat(unspecified).putFloat(unspecified);
            out.put((byte) 'P').putInt(0).putInt(0);
        }
        out.putShort((short) (pmu.nominalHz() == 50 ? 1 : 0)).putShort((short) pmu.changeCount());
    }

    private static void skip(ByteBuffer buffer, int count) {
        if (count > buffer.remaining()) {
            throw new BufferUnderflowException();
        }
        buffer.position(buffer.position() + count);
    }

    private static byte[] take(ByteBuffer in, int count) {
        byte[] bytes = new byte[count];
        in.get(bytes);
        return bytes;
    }

    /** Devices pad with blanks, or end the name with a zero and leave whatever was in memory after it. */
    private static String text(byte[] bytes) {
        int length = 0;
        while (length < bytes.length && bytes[length] != 0) {
            length++;
        }
        return new String(bytes, 0, length, UTF_8).strip();
    }

    private static byte[] utf8(String name, int limit) {
        byte[] bytes = name.getBytes(UTF_8);
        if (bytes.length > limit) {
            throw new BadInputException(
                    "The name '" + name + "' is longer than the " + limit + " bytes that C37.118 has room for.");
        }
        return bytes;
    }

    private static void requireStatable(boolean statable, String channel) {
        if (!statable) {
            throw new IllegalArgumentException("CFG-2 cannot state the scaling of " + channel + "; use CFG-3");
        }
    }
}
