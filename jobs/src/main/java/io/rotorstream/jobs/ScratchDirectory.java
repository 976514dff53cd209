package io.rotorstream.jobs;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.flink.util.FileUtils;

/** A directory that is deleted, with all in it, when closed. */
record ScratchDirectory(Path path) implements AutoCloseable {
    @Override
    public void close() throws IOException {
        FileUtils.deleteDirectory(path.toFile());
    }
}
