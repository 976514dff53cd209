package io.rotorstream.operators;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.tracking.Trackers;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.Estimate;
import io.rotorstream.schemas.Frame;
import io.rotorstream.schemas.RecordCodec;
import io.rotorstream.schemas.Rejection;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Orders, estimates and watches each generator, with one read and one write of state for a frame. It is an operator
 * rather than a process function because it must visit every generator when the input ends.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open() first.
final class GeneratorOperator extends AbstractStreamOperator<Estimate>
        implements OneInputStreamOperator<Arrival, Estimate>, BoundedOneInput, LaneRunner.Results {
    private static final long serialVersionUID = 1;

    static final OutputTag<Alarm> ALARMS = new OutputTag<>("alarms", StreamType.ALARM);
    static final OutputTag<Rejection> REJECTIONS = new OutputTag<>("rejections", StreamType.REJECTION);
    private static final String LIVE = "live";
    private static final String HISTORICAL = "historical";

    private final Estimation estimation;
    private transient Map<String, Generator> fleet;
    private transient Map<String, LaneRunner> runners;
    private transient Trackers trackers;
    private transient RecordCodec<Frame> codec;
    private transient ValueState<Lane> live;
    private transient ValueState<Lane> historical;
    private transient LongCounter estimates;
    private transient LongCounter rejected;

    GeneratorOperator(Estimation estimation) {
        this.estimation = estimation;
    }

    @Override
    public void open() throws Exception {
        super.open();
        fleet = new HashMap<>();
        estimation.fleet().forEach(generator -> fleet.put(generator.id(), generator));
        runners = new HashMap<>();
        trackers = new Trackers();
        codec = RecordCodec.frames();
        live = getPartitionedState(new ValueStateDescriptor<>(LIVE, new FormatSerializer<>(StreamType.LANE)));
        historical =
                getPartitionedState(new ValueStateDescriptor<>(HISTORICAL, new FormatSerializer<>(StreamType.LANE)));
        estimates = getRuntimeContext().getLongCounter(Estimation.ESTIMATES_COUNT);
        rejected = getRuntimeContext().getLongCounter(Estimation.REJECTED_COUNT);
    }

    @Override
    public void processElement(StreamRecord<Arrival> element) throws IOException {
        if (element.getValue() instanceof Arrival.Refused refused) {
            emit(refused.rejection());
            return;
        }
        Frame frame = ((Arrival.Measured) element.getValue()).frame();
        LaneRunner runner = runnerOf(frame.getGenerator());
        if (runner == null) {
            rejectUnknown(frame);
            return;
        }
        ValueState<Lane> state = frame.getHistorical() ? historical : live;
        Lane lane = state.value();
        if (lane == null) {
            lane = new Lane();
        }
        runner.offer(lane, frame);
        state.update(lane);
    }

    @Override
    public void endInput() throws IOException {
        finishLanes(LIVE, live);
        finishLanes(HISTORICAL, historical);
    }

    private void finishLanes(String name, ValueState<Lane> state) throws IOException {
        List<String> generators;
        try (Stream<String> keys = this.<String>getKeyedStateBackend().getKeys(name, VoidNamespace.INSTANCE)) {
            generators = keys.sorted().toList();
        }
        for (String generator : generators) {
            setCurrentKey(generator);
            Lane lane = state.value();
            LaneRunner runner = runnerOf(generator);
            if (runner == null) {
                lane.order.abandon().forEach(this::rejectUnknown);
                state.clear();
            } else {
                runner.finish(lane);
                state.update(lane);
            }
        }
    }

    /** Made on first use, since a task meets only its share of the fleet. Null for a generator not in it. */
    private @Nullable LaneRunner runnerOf(String id) {
        LaneRunner runner = runners.get(id);
        if (runner == null && fleet.containsKey(id)) {
            runner = new LaneRunner(fleet.get(id), trackers, estimation, this);
            runners.put(id, runner);
        }
        return runner;
    }

    private void rejectUnknown(Frame frame) {
        reject(frame, RejectionReason.UNKNOWN_GENERATOR, "the fleet has no generator of this id");
    }

    // Records leave without a timestamp. Kafka's retention goes by it, and would drop a re-estimated past at once.

    @Override
    public void emit(Estimate estimate) {
        estimates.add(1);
        output.collect(new StreamRecord<>(estimate));
    }

    @Override
    public void emit(Alarm alarm) {
        output.collect(ALARMS, new StreamRecord<>(alarm));
    }

    @Override
    public void reject(Frame frame, RejectionReason reason, String detail) {
        emit(reason.of(frame.getGenerator(), frame.getTimeUs(), detail, codec.encode(frame)));
    }

    private void emit(Rejection rejection) {
        rejected.add(1);
        output.collect(REJECTIONS, new StreamRecord<>(rejection));
    }
}
