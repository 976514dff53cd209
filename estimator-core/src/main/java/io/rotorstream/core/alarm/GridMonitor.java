package io.rotorstream.core.alarm;

import io.rotorstream.core.fleet.Generator;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The alarms that need all machines of one synchronous grid: loss of step, and oscillations.
 *
 * <p>It merges the machines' samples by their own time, and judges a tick once every machine has reached it, so that
 * the order in which they arrive makes no difference. It stops waiting for a machine that is silent or behind when its
 * caller's clock says so, or when another's samples have piled up. A machine whose time is far off is judged alone.
 */
public final class GridMonitor {
    private static final int VERSION = 1;

    private final List<Member> members = new ArrayList<>();
    private final Map<String, Member> byId = new HashMap<>();
    private final List<Member> present = new ArrayList<>();
    private final BiConsumer<String, AlarmEvent> events;
    private final int patience;
    private final int capacity;

    /** How many are awaited and have no sample waiting. */
    private int missing;

    private long gridTick;

    /** False while the grid has no time of its own, by which to tell who is in it. */
    private boolean mustered;

    /**
     * @param patienceUs how far a machine may trail the others when {@link #skipLaggards} is called
     * @param capacityUs how much of one machine's time may wait for the others in any case
     * @param events takes each event with its generator's id
     */
    public GridMonitor(long patienceUs, long capacityUs, BiConsumer<String, AlarmEvent> events) {
        this.events = events;
        patience = (int) (patienceUs / RotorSample.SPAN_US);
        capacity = (int) (capacityUs / RotorSample.SPAN_US);
    }

    /** Adds a machine that is in the grid at all times. */
    public void enlist(Generator generator) {
        enlist(generator, timeUs -> generator);
    }

    /**
     * Adds a machine or revises it. Its alarms clear when the grid's time passes its leaving.
     *
     * @param definitionAt what it is at each time in microseconds, or null while it is not in this grid
     */
    public void enlist(Generator latest, LongFunction<@Nullable Generator> definitionAt) {
        Member member = byId.get(latest.id());
        if (member == null) {
            member = newMember(latest.id());
            members.add(member);
            byId.put(member.id, member);
        }
        member.define(latest, definitionAt);
    }

    private Member newMember(String id) {
        return new Member(id, event -> events.accept(id, event));
    }

    /** Each generator's samples must come in their order. Those of a generator not in this grid are ignored. */
    public void offer(String generator, RotorSample sample) {
        Member member = byId.get(generator);
        if (member == null) {
            return;
        }
        if (!mustered) {
            muster(members.stream()
                    .filter(each -> !each.waiting.isEmpty())
                    .mapToLong(each -> each.sample().tick)
                    .reduce(sample.tick, Math::min));
            mustered = true;
        }
        missing -= member.awaited && member.waiting.isEmpty() ? 1 : 0;
        member.waiting.add(sample);
        member.heard = true;
        member.awaited |= member.due && Math.abs(sample.tick - gridTick) <= patience;
        if (!member.awaited && sample.tick < gridTick && member.waiting.size() == 1) {
            judge(List.of(member));
        }
        judgeComplete();
        if (member.waiting.size() > capacity) {
            stopWaiting(capacity / 2);
        }
    }

    /** Stops waiting for those that trail. Call it now and then, while samples come no faster than they were taken. */
    public void skipLaggards() {
        stopWaiting(patience);
    }

    /** Judges all that waits, since no more is coming for now. */
    public void flush() {
        while (judgeEarliest(0)) {
            // Each round takes a tick.
        }
        members.forEach(member -> member.awaited = true);
        mustered = false;
    }

    /** After a {@link #flush}, the caller's clock stands in for the grid's to clear the alarms of those that leave. */
    public void idle(long nowUs) {
        muster(Math.floorDiv(nowUs, RotorSample.SPAN_US) + 1);
    }

    /** Settles whose samples this tick waits for. */
    private void muster(long tick) {
        missing = 0;
        for (Member member : members) {
            member.muster(tick);
            missing += member.awaited && member.waiting.isEmpty() ? 1 : 0;
        }
    }

    private void stopWaiting(int longest) {
        int heard = 0;
        int keptWaiting = 0;
        for (Member member : members) {
            heard += member.heard ? 1 : 0;
            keptWaiting += member.heard && member.waiting.size() > longest ? 1 : 0;
            member.heard = false;
        }
        // Where only a few are kept waiting, it is their time that is off.
        if (keptWaiting > 0 && 2 * keptWaiting >= heard) {
            members.forEach(member -> member.awaited = 2 * member.waiting.size() > longest);
            missing = 0;
            judgeComplete();
        }
        while (judgeEarliest(longest)) {
            // Each round takes a tick.
        }
    }

    private void judgeComplete() {
        while (missing == 0 && judgeEarliest(0)) {
            gridTick = present.get(0).judgedTick;
            muster(gridTick + 1);
        }
    }

    /** Judges the earliest tick of the machines that have more than so many samples waiting. False if none has. */
    private boolean judgeEarliest(int longest) {
        long tick = Long.MAX_VALUE;
        for (Member member : members) {
            if (member.waiting.size() > longest) {
                tick = Math.min(tick, member.sample().tick);
            }
        }
        if (tick == Long.MAX_VALUE) {
            return false;
        }
        present.clear();
        for (Member member : members) {
            if (!member.waiting.isEmpty() && member.sample().tick == tick) {
                present.add(member);
            }
        }
        judge(present);
        return true;
    }

    private void judge(List<Member> together) {
        together.forEach(Member::begin);
        SynchronismJudge.judge(together);
        if (RotorSample.endsASecond(together.get(0).judgedTick)) {
            OscillationJudge.judge(together, members);
        }
        for (Member member : together) {
            member.waiting.remove();
            missing += member.awaited && member.waiting.isEmpty() ? 1 : 0;
        }
    }

    public void write(DataOutput out) throws IOException {
        out.writeByte(VERSION);
        out.writeInt(members.size());
        for (Member member : members) {
            out.writeUTF(member.id);
            member.write(out);
        }
    }

    /** Fills a new monitor. A machine that is newly enlisted has no memory, and one that is not has its alarms cleared. */
    public void read(DataInput in) throws IOException {
        int version = in.readUnsignedByte();
        if (version != VERSION) {
            throw new IOException("a grid's memory has version " + version + ", which this release cannot read");
        }
        for (int left = in.readInt(); left > 0; left--) {
            String id = in.readUTF();
            Member member = Objects.requireNonNullElseGet(byId.get(id), () -> newMember(id));
            member.read(in);
            if (!byId.containsKey(id)) {
                member.leave(member.judgedTick);
            }
        }
    }
}
