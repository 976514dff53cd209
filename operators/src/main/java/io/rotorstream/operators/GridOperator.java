package io.rotorstream.operators;

import io.rotorstream.core.alarm.GridMonitor;
import io.rotorstream.core.alarm.RotorSample;
import io.rotorstream.core.fleet.Generator;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.History;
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
    private transient GridRoster roster;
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
        roster = new GridRoster(estimation.feed());
        live = new Views("live", false);
        historical = new Views("historical", true);
        live.restore();
        historical.restore();
        heartbeat = new Heartbeat(getProcessingTimeService(), this::beat);
        if (!estimation.historical()) {
            heartbeat.schedule();
        }
    }

    @Override
    public void close() throws Exception {
        if (roster != null) {
            roster.close();
        }
        super.close();
    }

    private void learn() throws IOException {
        for (History<Generator> history : roster.learn()) {
            live.revise(history);
            historical.revise(history);
        }
    }

    @Override
    public void processElement(StreamRecord<Finding> element) throws IOException {
        if (element.getValue() instanceof Finding.Sampled sampled) {
            learn();
            (sampled.historical() ? historical : live).offer(sampled);
        } else {
            emit(((Finding.Announced) element.getValue()).alarm());
        }
    }

    private void emit(Alarm alarm) {
        output.collect(new StreamRecord<>(alarm));
    }

    private void beat(boolean calm) throws IOException {
        calmBeats = calm ? Math.min(SKIP_AFTER, calmBeats + 1) : 0;
        if (calmBeats == SKIP_AFTER) {
            allViews().forEach(View::stopWaiting);
            for (View view : live.byGrid.values()) {
                if (view.quietBeats > FLUSH_AFTER) {
                    learn();
                    view.monitor.idle(1000 * getProcessingTimeService().getCurrentProcessingTime());
                }
            }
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
        private final String name;
        private final boolean recorded;

        Views(String name, boolean recorded) throws Exception {
            this.name = name;
            this.recorded = recorded;
            state = getPartitionedState(new ValueStateDescriptor<>(name, BytePrimitiveArraySerializer.INSTANCE));
        }

        void restore() throws IOException {
            List<String> stored;
            try (Stream<String> keys =
                    GridOperator.this.<String>getKeyedStateBackend().getKeys(name, VoidNamespace.INSTANCE)) {
                stored = keys.toList();
            }
            for (String grid : stored) {
                setCurrentKey(grid);
                learn();
                viewOf(grid).monitor.read(new DataInputDeserializer(state.value()));
            }
        }

        void revise(History<Generator> history) {
            byGrid.forEach((grid, view) -> GridRoster.enlist(history, grid, recorded, view.monitor));
        }

        void offer(Finding.Sampled sampled) {
            View view = viewOf(sampled.grid());
            view.quietBeats = 0;
            long lastBeat = view.lastBeats.getOrDefault(sampled.generator(), -1L);
            view.lastBeats.put(sampled.generator(), heartbeat.heard(RotorSample.SPAN_US, lastBeat));
            view.monitor.offer(sampled.generator(), sampled.sample());
        }

        private View viewOf(String grid) {
            return byGrid.computeIfAbsent(grid, this::newView);
        }

        private View newView(String grid) {
            var monitor = new GridMonitor(
                    estimation.latenessUs(),
                    Math.max(LEAST_CAPACITY_US, FLEET_CAPACITY_US / Math.max(1, roster.size())),
                    (generator, event) -> emit(Records.alarm(generator, event, recorded || estimation.historical())));
            roster.enlistAll(grid, recorded, monitor);
            return new View(monitor);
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
