package io.rotorstream.console.web;

import io.rotorstream.console.web.Standing.Listing;
import io.rotorstream.console.web.WatchedGenerator.Freshness;
import io.rotorstream.formats.text.Names;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jetty.http.HttpStatus;

/** What each address answers. The manual's page on the console describes them all. */
final class Routes {
    private static final int USUAL_LIMIT = 100;
    private static final int HIGHEST_LIMIT = 20_000;
    private static final long LONGEST_SHELF_SECONDS = Duration.ofHours(24).toSeconds();
    private static final long LONGEST_STRETCH_US = 600_000_000;

    /** The last whole number that JavaScript holds exactly. */
    private static final long LATEST_US = (1L << 53) - 1;

    /** Spelt as the routes have them. */
    private enum Link {
        starting,
        connected,
        lost
    }

    private record Status(
            long nowMs,
            Link kafka,
            FleetOverview.Counts generators,
            AlarmBoard.Summary alarms,
            long undecodableRecords) {}

    private record Lines(int total, List<Line> lines) {}

    private interface Answer {
        Object to(Call call) throws InterruptedException;
    }

    private record Route(String method, Answer answer) {}

    private final WatchedFleet fleet;
    private final AlarmDesk desk;
    private final EstimateArchive archive;
    private final List<Feed> feeds;
    private final InstantSource clock;
    private final Map<String, Route> byPath;

    Routes(WatchedFleet fleet, AlarmDesk desk, EstimateArchive archive, List<Feed> feeds, InstantSource clock) {
        this.fleet = fleet;
        this.desk = desk;
        this.archive = archive;
        this.feeds = feeds;
        this.clock = clock;
        byPath = Map.of(
                "/api/status", new Route("GET", call -> status()),
                "/api/fleet", new Route("GET", this::fleet),
                "/api/generator", new Route("GET", call -> overview().rowOf(generator(call.text("id")))),
                "/api/estimates", new Route("GET", this::estimates),
                "/api/alarms", new Route("GET", this::alarms),
                "/api/alarm", new Route("GET", call -> desk.board().line(call.text("id"))),
                "/api/acknowledge", new Route("POST", call -> changed(desk.acknowledge(call.textsInBody("ids")))),
                "/api/shelve", new Route("POST", this::shelve),
                "/api/unshelve", new Route("POST", call -> changed(desk.unshelve(call.textsInBody("ids")))));
    }

    Reply answer(Call call) throws InterruptedException {
        Route route = byPath.get(call.path());
        String method = route == null ? "GET" : route.method();
        if (!call.method().equals(method)) {
            throw new Refusal(HttpStatus.METHOD_NOT_ALLOWED_405, "Use " + method + " here.");
        }
        if (route != null) {
            return Reply.json(HttpStatus.OK_200, route.answer().to(call));
        }
        if (call.path().equals("/health")) {
            Link link = link();
            return Reply.json(
                    link == Link.connected ? HttpStatus.OK_200 : HttpStatus.SERVICE_UNAVAILABLE_503,
                    Map.of("kafka", link));
        }
        return Pages.at(call.path())
                .orElseThrow(() -> new Refusal(HttpStatus.NOT_FOUND_404, "There is nothing at this address."));
    }

    private Link link() {
        if (!feeds.stream().allMatch(Feed::isConnected)) {
            return Link.lost;
        }
        return feeds.stream().allMatch(Feed::isCaughtUp) ? Link.connected : Link.starting;
    }

    private Status status() {
        long undecodable = feeds.stream().mapToLong(Feed::undecodable).sum();
        return new Status(
                clock.millis(), link(), overview().counts(), desk.board().summary(), undecodable);
    }

    private FleetOverview.Page fleet(Call call) {
        return overview().page(call.optional("search").orElse(""), limitOf(call));
    }

    private Lines alarms(Call call) {
        AlarmBoard board = desk.board();
        List<Line> lines = call.optional("event")
                .map(board::members)
                .or(() -> call.optional("generator").map(board::of))
                .map(AlarmBoard::singly)
                .orElseGet(() -> board.lines(listOf(call)));
        return new Lines(lines.size(), lines.subList(0, Math.min(limitOf(call), lines.size())));
    }

    private Estimates estimates(Call call) throws InterruptedException {
        WatchedGenerator generator = generator(call.text("generator"));
        long fromUs = call.number("from_us", -LATEST_US, LATEST_US);
        long toUs = call.number("to_us", fromUs, fromUs + LONGEST_STRETCH_US);
        Optional<Episode> alarm =
                call.optional("alarm").map(id -> desk.board().alarm(id).episode());
        boolean historical = alarm.map(episode -> episode.raised().getHistorical())
                .orElseGet(() -> generator.freshness(clock.millis()) == Freshness.recorded);
        // What is in memory may be of another recording than the alarm, with the same times.
        Estimates remembered = historical && alarm.isPresent()
                ? Estimates.none(false)
                : generator.remembered(fromUs, toUs, historical);
        if (remembered.complete() || link() == Link.lost) {
            return remembered;
        }
        Stamp near = alarm.map(Episode::stamp).or(generator::newestStamp).orElse(Stamp.onTheCalendar(fromUs));
        Estimates read = archive.read(new EstimateArchive.Stretch(generator.id(), fromUs, toUs, historical, near));
        // A reading that was cut short would leave a hole before the live estimates, which looks like lost frames.
        return read.lastUs() < remembered.lastUs() ? remembered : read;
    }

    private Map<String, Integer> shelve(Call call) throws InterruptedException {
        var time = Duration.ofSeconds(call.numberInBody("seconds", 1, LONGEST_SHELF_SECONDS));
        return changed(desk.shelve(call.textsInBody("ids"), time));
    }

    private FleetOverview overview() {
        return new FleetOverview(fleet.all(), desk.board(), clock.millis());
    }

    private WatchedGenerator generator(String id) {
        return fleet.find(id)
                .orElseThrow(
                        () -> new Refusal(HttpStatus.NOT_FOUND_404, "There is no generator " + Names.quoted(id) + "."));
    }

    private static Map<String, Integer> changed(int alarms) {
        return Map.of("changed", alarms);
    }

    private static int limitOf(Call call) {
        return call.optional("limit").isEmpty() ? USUAL_LIMIT : (int) call.number("limit", 1, HIGHEST_LIMIT);
    }

    private static Listing listOf(Call call) {
        try {
            return call.optional("list").map(Listing::valueOf).orElse(Listing.current);
        } catch (IllegalArgumentException e) {
            throw Call.malformed("list must be one of " + Arrays.toString(Listing.values()) + ".");
        }
    }
}
