package io.rotorstream.jobs;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.rotorstream.formats.BadInputException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.flink.runtime.checkpoint.Checkpoints;

/** Where one live job keeps its checkpoints, and the savepoint of a clean stop. One process holds it at a time. */
final class CheckpointDirectory implements AutoCloseable {
    private static final String METADATA = "_metadata";

    private final Path path;
    private final FileChannel lock;

    CheckpointDirectory(Path path) throws IOException {
        this.path = Files.createDirectories(path).toAbsolutePath();
        lock = FileChannel.open(path.resolve("lock"), CREATE, WRITE);
        if (!tryLock()) {
            lock.close();
            throw new BadInputException(path + ": another job is running with this checkpoint directory");
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    Path path() {
        return path;
    }

    /**
     * The checkpoint or savepoint to resume from, if there is one. A damaged one is refused, not passed over: an older
     * one would repeat estimates that are committed.
     *
     * @param topic identifies the frames topic, since a checkpoint's offsets would skip the frames of any other
     */
    Optional<Path> latest(String topic) throws IOException {
        Optional<Path> latest = Optional.empty();
        long latestId = -1;
        try (DirectoryStream<Path> snapshots = Files.newDirectoryStream(path, "{chk,savepoint}-*")) {
            for (Path snapshot : snapshots) {
                long id = Files.exists(snapshot.resolve(METADATA)) ? idOf(snapshot) : -1;
                if (id > latestId) {
                    latestId = id;
                    latest = Optional.of(snapshot);
                }
            }
        }
        Path note = path.resolve("topic");
        if (latest.isEmpty() || !Files.exists(note)) {
            Files.writeString(note, topic + "\n");
        } else if (!Files.readString(note).strip().equals(topic)) {
            throw new BadInputException(("%s: these checkpoints belong to the topic %s, not to %s."
                            + " Give each installation a directory of its own.")
                    .formatted(path, Files.readString(note).strip(), topic));
        }
        return latest;
    }

    private static long idOf(Path snapshot) throws IOException {
        try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(snapshot.resolve(METADATA))))) {
            try {
                ClassLoader loader = CheckpointDirectory.class.getClassLoader();
                return Checkpoints.loadCheckpointMetadata(
                                in, loader, snapshot.toUri().toString())
                        .getCheckpointId();
            } catch (IOException | RuntimeException e) {
                throw new BadInputException(
                        snapshot + ": this checkpoint is damaged. Remove it to go on without it.", e);
            }
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
