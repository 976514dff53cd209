package io.rotorstream.console.web;

import io.rotorstream.console.web.Standing.Listing;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import org.eclipse.jetty.http.HttpStatus;

/** Carries out what an operator asks for alarms and events. Each method returns how many alarms it changed. */
final class AlarmDesk {
    private final AlarmBook book;
    private final ActLog log;
    private final InstantSource clock;

    AlarmDesk(AlarmBook book, ActLog log, InstantSource clock) {
        this.book = book;
        this.log = log;
        this.clock = clock;
    }

    AlarmBoard board() {
        return book.board(clock.millis());
    }

    int acknowledge(List<String> ids) throws InterruptedException {
        return store(live(ids).stream()
                .filter(Standing::awaitsAcknowledgement)
                .map(alarm -> new Act.Acknowledgement(alarm.episode().id(), clock.millis()))
                .toList());
    }

    /** Of an event, it leaves alone the generators on which it is over and done with. */
    int shelve(List<String> ids, Duration time) throws InterruptedException {
        long nowMs = clock.millis();
        return store(live(ids).stream()
                .filter(alarm -> alarm.list() != Listing.past)
                .map(alarm -> new Act.Shelf(
                        alarm.episode().condition(),
                        alarm.shelf() == null ? nowMs : alarm.shelf().sinceMs(),
                        nowMs + time.toMillis()))
                .distinct()
                .toList());
    }

    int unshelve(List<String> ids) throws InterruptedException {
        long nowMs = clock.millis();
        return store(live(ids).stream()
                .map(Standing::shelf)
                .filter(Objects::nonNull)
                .distinct()
                .map(shelf -> new Act.Shelf(shelf.condition(), shelf.sinceMs(), nowMs))
                .toList());
    }

    private List<Standing> live(List<String> ids) {
        AlarmBoard board = board();
        List<Standing> alarms = ids.stream()
                .distinct()
                .flatMap(id -> board.members(id).stream())
                .distinct()
                .toList();
        if (alarms.stream().anyMatch(alarm -> alarm.list() == Listing.recorded)) {
            throw new Refusal(HttpStatus.CONFLICT_409, "An alarm from a recording asks nothing of an operator.");
        }
        return alarms;
    }

    private int store(List<? extends Act> acts) throws InterruptedException {
        log.store(acts, book::apply);
        return acts.size();
    }
}
