package io.rotorstream.operators;

import static java.util.stream.Collectors.groupingBy;

import io.rotorstream.core.alarm.GridMonitor;
import io.rotorstream.core.alarm.RotorSample;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.schemas.Alarm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * The fleet view: a {@link GridMonitor} for each synchronous grid's live samples, and one for its historical ones. They
 * are kept on the heap and put into state only for a checkpoint, or RocksDB would write a whole grid for each sample.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open() first.
final class GridOperator extends AbstractStreamOperator<Alarm>
        implements OneInputStreamOperator<Finding, Alarm>, BoundedOneInput {
    private static final long serialVersionUID = 1;

    /** In a backlog, each generator's samples wait for the others' this long, and longer in a small fleet. */
    private static final long LEAST_CAPACITY_US = 30_000_000;

    private static final long FLEET_CAPACITY_US = 10_000_000_000L;

    /** Calm beats after which those that trail are skipped, and after which a quiet grid's last samples are judged. */
    private static final int SKIP_AFTER = 2;

    private static final int FLUSH_AFTER = 8;

    private final Estimation estimation;
    private transient Map<String, List<Generator>> grids;
    private transient Views live;
    private transient Views historical;
    private transient Heartbeat heartbeat;
    private transient int calmBeats;

    GridOperator(Estimation estimation) {
        this.estimation = estimation;
    }

    @Override
    public void open() throws Exception {
        super.open();
        grids = estimation.fleet().stream().collect(groupingBy(Generator::grid));
        live = new Views("live", false);
        historical = new Views("historical", true);
        heartbeat = new Heartbeat(getProcessingTimeService(), this::beat);
        if (!estimation.historical()) {
            heartbeat.schedule();
        }
    }

    @Override
    public void processElement(StreamRecord<Finding> element) {
        if (element.getValue() instanceof Finding.Sampled sampled) {
            (sampled.historical() ? historical : live).offer(sampled);
        } else {
            emit(((Finding.Announced) element.getValue()).alarm());
        }
    }

    private void emit(Alarm alarm) {
        output.collect(new StreamRecord<>(alarm));
    }

    private void beat(boolean calm) {
        calmBeats = calm ? Math.min(SKIP_AFTER, calmBeats + 1) : 0;
        if (calmBeats == SKIP_AFTER) {
            allViews().forEach(View::stopWaiting);
        }
    }

    @Override
    public void endInput() {
        allViews().forEach(view -> view.monitor.flush());
    }

    private List<View> allViews() {
        List<View> all = new ArrayList<>(live.byGrid.values());
        all.addAll(historical.byGrid.values());
        return all;
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        super.snapshotState(context);
        live.store();
        historical.store();
    }

    private static final class View {
        final GridMonitor monitor;
        final Map<String, Long> lastBeats = new HashMap<>();
        int quietBeats;

        View(GridMonitor monitor) {
            this.monitor = monitor;
        }

        void stopWaiting() {
            quietBeats = Math.min(FLUSH_AFTER + 1, quietBeats + 1);
            if (quietBeats < FLUSH_AFTER) {
                monitor.skipLaggards();
            } else if (quietBeats == FLUSH_AFTER) {
                monitor.flush();
            }
        }
    }

    /** This task's grids, of one lane. */
    private final class Views {
        final Map<String, View> byGrid = new TreeMap<>();
        private final ValueState<byte[]> state;
        private final boolean history;

        Views(String name, boolean history) throws Exception {
            this.history = history || estimation.historical();
            state = getPartitionedState(new ValueStateDescriptor<>(name, BytePrimitiveArraySerializer.INSTANCE));
            List<String> stored;
            try (Stream<String> keys =
                    GridOperator.this.<String>getKeyedStateBackend().getKeys(name, VoidNamespace.INSTANCE)) {
                stored = keys.toList();
            }
            for (String grid : stored) {
                setCurrentKey(grid);
                if (grids.containsKey(grid)) {
                    viewOf(grid).monitor.read(new DataInputDeserializer(state.value()));
                } else {
                    state.clear();
                }
            }
        }

        void offer(Finding.Sampled sampled) {
            View view = viewOf(sampled.grid());
            view.quietBeats = 0;
            long lastBeat = view.lastBeats.getOrDefault(sampled.generator(), -1L);
            view.lastBeats.put(sampled.generator(), heartbeat.heard(RotorSample.SPAN_US, lastBeat));
            view.monitor.offer(sampled.generator(), sampled.sample());
        }

        private View viewOf(String grid) {
            return byGrid.computeIfAbsent(
                    grid,
                    name -> new View(new GridMonitor(
                            grids.getOrDefault(name, List.of()),
                            estimation.latenessUs(),
                            Math.max(
                                    LEAST_CAPACITY_US,
                                    FLEET_CAPACITY_US / estimation.fleet().size()),
                            (generator, event) -> emit(Records.alarm(generator, event, history)))));
        }

        void store() throws IOException {
            DataOutputSerializer bytes = new DataOutputSerializer(1024);
            for (Map.Entry<String, View> entry : byGrid.entrySet()) {
                bytes.clear();
                entry.getValue().monitor.write(bytes);
                setCurrentKey(entry.getKey());
                state.update(bytes.getCopyOfBuffer());
            }
        }
    }
}
