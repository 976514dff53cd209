package io.rotorstream.console.web;

import io.rotorstream.console.forward.Floods;
import io.rotorstream.console.web.Standing.Listing;
import io.rotorstream.schemas.Alarm;
import io.rotorstream.schemas.AlarmState;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Every active alarm, the latest of the rest, and what operators have done about them. */
final class AlarmBook {
    /** Of cleared alarms, and again of recorded ones, so that no replay pushes out what really happened. */
    static final int MOST_KEPT = 20_000;

    private static final int MOST_IDS = 5 * MOST_KEPT;

    private record StoredShelf(Act.Shelf shelf, long offset) {}

    private final Floods floods;
    private final Map<String, Episode> episodes = new LinkedHashMap<>();
    private final Map<Condition, String> newestLive = new HashMap<>();
    private final Map<Condition, String> newestRecorded = new HashMap<>();
    private final Deque<String> clearedIds = new ArrayDeque<>();
    private final Deque<String> recordedIds = new ArrayDeque<>();
    private final Set<String> seenIds = new LinkedHashSet<>();
    private final Set<String> acknowledgedIds = new LinkedHashSet<>();
    private final Map<Condition, StoredShelf> shelves = new HashMap<>();
    private @Nullable AlarmBoard board;
    private long boardHoldsUntilMs;

    AlarmBook(Floods floods) {
        this.floods = floods;
    }

    synchronized void accept(Alarm alarm, long sentMs) {
        if (!seenIds.add(alarm.getId()) || episodes.containsKey(alarm.getId())) {
            return;
        }
        forgetOldest(seenIds);
        board = null;
        boolean raised = alarm.getState() == AlarmState.raised;
        Map<Condition, String> newest = alarm.getHistorical() ? newestRecorded : newestLive;
        Episode last = episodes.get(newest.get(Condition.of(alarm)));
        if (last != null && last.end() == null) {
            String message = raised ? "Raised anew without having cleared." : alarm.getMessage();
            var end = new Episode.End(new Stamp(alarm.getTimeUs(), sentMs), message, raised);
            episodes.put(last.id(), new Episode(last.raised(), last.sentMs(), end));
            if (!alarm.getHistorical()) {
                keep(last.id(), clearedIds, newest);
            }
        }
        if (raised) {
            episodes.put(alarm.getId(), new Episode(alarm, sentMs, null));
            newest.put(Condition.of(alarm), alarm.getId());
            if (alarm.getHistorical()) {
                keep(alarm.getId(), recordedIds, newest);
            }
        }
    }

    /** An act comes twice, from its route and from the topic. The offset tells which of two shelves is the later. */
    synchronized void apply(Act act, long offset) {
        board = null;
        if (act instanceof Act.Acknowledgement acknowledgement) {
            acknowledgedIds.add(acknowledgement.alarm());
            forgetOldest(acknowledgedIds);
        } else if (act instanceof Act.Shelf shelf) {
            shelves.merge(
                    shelf.condition(),
                    new StoredShelf(shelf, offset),
                    (held, given) -> given.offset() > held.offset() ? given : held);
        }
    }

    /** How the alarms stand now. It is worked out anew only after a change, or when a shelf has run out. */
    synchronized AlarmBoard board(long nowMs) {
        if (board == null || nowMs >= boardHoldsUntilMs) {
            List<Standing> standings = episodes.values().stream()
                    .map(episode -> standingOf(episode, nowMs))
                    .toList();
            board = new AlarmBoard(standings, floods);
            boardHoldsUntilMs = shelves.values().stream()
                    .mapToLong(stored -> stored.shelf().untilMs())
                    .filter(untilMs -> untilMs > nowMs)
                    .min()
                    .orElse(Long.MAX_VALUE);
        }
        return board;
    }

    private Standing standingOf(Episode episode, long nowMs) {
        if (episode.raised().getHistorical()) {
            return new Standing(episode, Listing.recorded, false, null);
        }
        boolean acknowledged = acknowledgedIds.contains(episode.id());
        StoredShelf stored = shelves.get(episode.condition());
        Act.Shelf shelf = stored == null ? null : stored.shelf();
        Episode.End end = episode.end();
        boolean settled = end != null && (acknowledged || end.superseded() || endedOn(shelf, end));
        // The newest stays in sight even when settled, or nobody could see the shelf or end it.
        if (shelf != null
                && nowMs < shelf.untilMs()
                && (!settled || episode.id().equals(newestLive.get(episode.condition())))) {
            return new Standing(episode, Listing.shelved, acknowledged, shelf);
        }
        return new Standing(episode, settled ? Listing.past : Listing.current, acknowledged, null);
    }

    private static boolean endedOn(Act.@Nullable Shelf shelf, Episode.End end) {
        long endedMs = end.stamp().sentMs();
        return shelf != null && endedMs >= shelf.sinceMs() && endedMs < shelf.untilMs();
    }

    private void keep(String id, Deque<String> kept, Map<Condition, String> newest) {
        kept.addLast(id);
        Episode dropped = kept.size() > MOST_KEPT ? episodes.remove(kept.removeFirst()) : null;
        if (dropped != null) {
            newest.remove(dropped.condition(), dropped.id());
        }
    }

    private static void forgetOldest(Collection<String> ids) {
        if (ids.size() > MOST_IDS) {
            ids.remove(ids.iterator().next());
        }
    }
}
