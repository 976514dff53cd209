package io.rotorstream.formats.recording;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * An external merge sort: add everything, finish, then take. Its files are unlinked once open, so that not even a killed
 * process leaves them behind.
 */
final class DiskSort implements Closeable {
    private static final int FAN_IN = 64;
    private static final int BUFFER_BYTES = 1 << 15;
    private static final int HEAP_BYTES_PER_ITEM = 128;
    private static final Comparator<Item> ORDER = Comparator.comparingLong(Item::time)
            .thenComparing(Item::name)
            .thenComparingInt(Item::rank)
            .thenComparing(Item::bytes, Arrays::compareUnsigned);

    /** Ordered by its parts in turn, so that only equal items tie. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
    record Item(long time, String name, int rank, byte[] bytes) {}

    private interface Items {
        @Nullable
        Item next() throws IOException;
    }

    private final int runBytes;
    private final List<Item> held = new ArrayList<>();
    private final List<Run> runs = new ArrayList<>();
    private long heldBytes;
    private Items result = () -> null;

    DiskSort(int runBytes) {
        this.runBytes = runBytes;
    }

    void add(Item item) throws IOException {
        held.add(item);
        heldBytes += item.bytes().length + HEAP_BYTES_PER_ITEM;
        if (heldBytes >= runBytes) {
            spill(0, heldInOrder());
            held.clear();
            heldBytes = 0;
            mergeFullLevels();
        }
    }

    void finish() throws IOException {
        List<Items> sources = new ArrayList<>(runs);
        sources.add(heldInOrder());
        result = merged(sources);
    }

    @Nullable
    Item next() throws IOException {
        return result.next();
    }

    @Override
    public void close() throws IOException {
        discard(runs);
    }

    /** Runs merge like the digits of a counter carry, which keeps few files open at any length. */
    private void mergeFullLevels() throws IOException {
        while (runs.size() >= FAN_IN && runs.get(runs.size() - FAN_IN).level == runs.get(runs.size() - 1).level) {
            int from = runs.size() - FAN_IN;
            spill(runs.get(from).level + 1, merged(new ArrayList<>(runs.subList(from, from + FAN_IN))));
            discard(runs.subList(from, from + FAN_IN));
        }
    }

    private static void discard(List<Run> spent) throws IOException {
        for (Run run : spent) {
            run.file.close();
        }
        spent.clear();
    }

    private Items heldInOrder() {
        held.sort(ORDER);
        Iterator<Item> items = held.iterator();
        return () -> items.hasNext() ? items.next() : null;
    }

    private void spill(int level, Items items) throws IOException {
        Run run = new Run(level);
        runs.add(run);
        run.write(items);
    }

    private static Items merged(List<Items> sources) throws IOException {
        record Head(Item item, Items rest) {}
        PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::item, ORDER));
        for (Items source : sources) {
            Item first = source.next();
            if (first != null) {
                heads.add(new Head(first, source));
            }
        }
        return () -> {
            Head least = heads.poll();
            if (least == null) {
                return null;
            }
            Item following = least.rest().next();
            if (following != null) {
                heads.add(new Head(following, least.rest()));
            }
            return least.item();
        };
    }

    private static final class Run implements Items {
        private final int level;
        private final FileChannel file;
        private final DataInputStream in;
        private long left;

        Run(int level) throws IOException {
            this.level = level;
            file = FileChannel.open(Files.createTempFile("rotorstream-sort", null), READ, WRITE, DELETE_ON_CLOSE);
            in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(file), BUFFER_BYTES));
        }

        void write(Items items) throws IOException {
            DataOutputStream out =
                    new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES));
            for (Item item = items.next(); item != null; item = items.next()) {
                out.writeLong(item.time());
                out.writeUTF(item.name());
                out.writeByte(item.rank());
                out.writeInt(item.bytes().length);
                out.write(item.bytes());
                left++;
            }
            out.flush();
            file.position(0);
        }

        @Override
        public @Nullable Item next() throws IOException {
            if (left == 0) {
                return null;
            }
            left--;
            return new Item(in.readLong(), in.readUTF(), in.readByte(), in.readNBytes(in.readInt()));
        }
    }
}
