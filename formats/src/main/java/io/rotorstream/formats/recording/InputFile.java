package io.rotorstream.formats.recording;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.formats.FileErrors;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A file that can be read any number of times, and is unpacked on the way if it is gzipped. */
public final class InputFile {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path path;
    private final byte[] head;
    private @Nullable FileChannel latest;

    public InputFile(Path path) {
        this.path = path;
        if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
            throw new BadInputException(
                    path + ": a recording is read more than once, so it must be a file, not a pipe");
        }
        try (InputStream in = open()) {
            head = in.readNBytes(BUFFER_BYTES);
        } catch (IOException e) {
            throw unreadable(e);
        }
        if (head.length == 0) {
            throw new BadInputException(path + ": the file is empty");
        }
    }

    public Path path() {
        return path;
    }

    /** The first 64 KB of the content. */
    public byte[] head() {
        return head.clone();
    }

    /** The content from its start, buffered. */
    public InputStream open() throws IOException {
        FileChannel channel = FileChannel.open(path);
        try {
            InputStream in = new BufferedInputStream(Channels.newInputStream(channel), BUFFER_BYTES);
            in.mark(3);
            boolean gzipped = in.read() == 0x1f && in.read() == 0x8b && in.read() == 8;
            in.reset();
            latest = channel;
            return gzipped ? new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES) : in;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    /** How far the stream opened last has come, from 0 to 1. */
    public double progress() {
        try {
            return latest == null ? 0 : Math.min(1, latest.position() / Math.max(1.0, (double) latest.size()));
        } catch (IOException closed) {
            return 1;
        }
    }

    /** What to throw when reading fails. */
    public BadInputException unreadable(IOException cause) {
        return FileErrors.unreadable(path, cause);
    }

    /** The name for messages. */
    @Override
    public String toString() {
        return path.toString();
    }
}
