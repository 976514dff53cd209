package io.rotorstream.formats.recording;

import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.Rejection;
import io.rotorstream.schemas.UndecodableException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A recording's entries in an order that depends only on what they hold. */
final class SortedRecording implements Recording {
    static final int RUN_BYTES = 16 << 20;

    private static final int REJECTED_RANK = Byte.MAX_VALUE;
    private static final int ENTRIES_PER_REPORT = 4096;

    private static final int MOST_CHANNELS = 32;

    private final RecordCodec<Frame> frames = RecordCodec.frames();
    private final RecordCodec<Rejection> rejections = RecordCodec.rejections();
    private final TimeBase timeBase;
    private final DiskSort sort;
    private long total;
    private long given;

    private SortedRecording(TimeBase timeBase, int runBytes) {
        this.timeBase = timeBase;
        sort = new DiskSort(runBytes);
    }

    static Recording of(Recording source, DoubleConsumer reading, int runBytes) {
        SortedRecording sorted = new SortedRecording(source.timeBase(), runBytes);
        try (source) {
            for (Entry entry = source.next(); entry != null; entry = source.next()) {
                sorted.add(entry);
                if (sorted.total % ENTRIES_PER_REPORT == 0) {
                    reading.accept(source.progress());
                }
            }
            sorted.sort.finish();
            reading.accept(1);
            return sorted;
        } catch (IOException e) {
            sorted.close();
            throw noRoom(e);
        } catch (RuntimeException e) {
            sorted.close();
            throw e;
        }
    }

    private void add(Entry entry) throws IOException {
        total++;
        if (entry instanceof Entry.Measured measured) {
            Frame frame = measured.frame();
            sort.add(new DiskSort.Item(frame.getTimeUs(), frame.getGenerator(), lacking(frame), frames.encode(frame)));
        } else if (entry instanceof Entry.Rejected rejected) {
            Rejection rejection = rejected.rejection();
            Long time = rejection.getTimeUs();
            sort.add(new DiskSort.Item(
                    time == null ? Long.MIN_VALUE : time, "", REJECTED_RANK, rejections.encode(rejection)));
        }
    }

    private static int lacking(Frame frame) {
        double[] values = {
            frame.getVPu(),
            frame.getVRad(),
            frame.getIPu(),
            frame.getIRad(),
            frame.getFreqHz(),
            frame.getEfdPu(),
            frame.getTmPu()
        };
        // A frame lists only the named channels that it has.
        int missing = Math.max(0, MOST_CHANNELS - frame.getChannels().size());
        for (double value : values) {
            missing += Double.isNaN(value) ? 1 : 0;
        }
        return missing;
    }

    @Override
    public TimeBase timeBase() {
        return timeBase;
    }

    @Override
    public @Nullable Entry next() {
        try {
            DiskSort.Item item = sort.next();
            if (item == null) {
                return null;
            }
            given++;
            return item.rank() == REJECTED_RANK
                    ? new Entry.Rejected(rejections.decode(item.bytes()))
                    : new Entry.Measured(frames.decode(item.bytes()));
        } catch (IOException e) {
            throw noRoom(e);
        } catch (UndecodableException e) {
            throw new IllegalStateException("a sort file was damaged", e);
        }
    }

    @Override
    public double progress() {
        return total == 0 ? 1 : (double) given / total;
    }

    @Override
    public void close() {
        try {
            sort.close();
        } catch (IOException e) {
            throw noRoom(e);
        }
    }

    private static UncheckedIOException noRoom(IOException cause) {
        return new UncheckedIOException(
                "cannot sort the recording in " + System.getProperty("java.io.tmpdir") + ": " + cause.getMessage(),
                cause);
    }
}
