package io.rotorstream.simulator.wind;

import io.rotorstream.core.fleet.Generator;
import io.rotorstream.core.fleet.SensorNoise;
import io.rotorstream.core.machine.PmsgTurbine;
import io.rotorstream.core.model.Channel;
import io.rotorstream.schemas.Frame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Turbines behind noisy instruments, living through the events of Huang and Lin's section III-B, and a failed current
 * sensor besides. Only the first turbine has bad data. It is stepped one frame at a time, and is for one thread.
 */
public final class WindFarm {
    public static final int FRAMES_PER_SECOND = 480;
    /** The names of the true states in estimates. */
    public static final List<String> STATES =
            List.of("rotor_speed_pu", "isd_pu", "isq_pu", "igd_pu", "igq_pu", "vdc_pu");

    private record Episode(double start, double end, List<String> zeroed, String description) {}

    private static final double CYCLE = 1.0 / 60;
    private static final Episode GUST = new Episode(2, 2.4, List.of(), "The wind rises by 1.5 m/s.");
    private static final Episode SAG = new Episode(3.5, 3.6, List.of(), "The grid's voltage falls from 1.05 to 1 pu.");
    private static final List<Episode> EPISODES = List.of(
            new Episode(
                    1.2, 1.2 + CYCLE / 4, List.of("vsq_pu"), "W1 reports its command vsq as zero for a quarter cycle."),
            new Episode(
                    1.41,
                    1.41 + CYCLE / 2,
                    List.of("vdc_pu"),
                    "The DC voltage sensor of W1 reads zero for half a cycle."),
            GUST,
            SAG,
            new Episode(5, 5.5, List.of("isd_pu", "isq_pu"), "The stator current sensor of W1 reads zero for 0.5 s."));

    /** The anemometer's noise in metres a second, and the pitch's in degrees, for each unit of the electrical noise. */
    private static final double WIND_NOISE = 40;

    private static final double PITCH_NOISE = 5;

    private final Map<String, WindTurbine> turbines = new LinkedHashMap<>();
    private final Map<String, Double> noise;
    private final SplittableRandom random;
    private long frames;

    /** {@code noise} is the standard deviation of each electrical channel and of the speed, per unit. */
    public WindFarm(int count, double noise, long seed) {
        random = new SplittableRandom(seed);
        this.noise = new HashMap<>();
        PmsgTurbine.CHANNELS.forEach(channel -> this.noise.put(channel.sensor(), noise));
        this.noise.put("wind", WIND_NOISE * noise);
        this.noise.put("pitch", PITCH_NOISE * noise);
        for (int n = 0; n < count; n++) {
            double wind = 8 + 1.5 * (n % 4);
            turbines.put(
                    "W" + (n + 1),
                    new WindTurbine(time -> wind + 1.5 * share(GUST, time), time -> 1.05 - 0.05 * share(SAG, time)));
        }
    }

    private static double share(Episode ramp, double time) {
        return Math.max(0, Math.min(1, (time - ramp.start) / (ramp.end - ramp.start)));
    }

    /** The turbines, as a fleet file would describe them. */
    public List<Generator> generators() {
        SensorNoise usual = SensorNoise.DEFAULT;
        Map<String, Double> known = noise.entrySet().stream()
                .filter(sensor -> sensor.getValue() > 0)
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        SensorNoise guess = new SensorNoise(usual.voltage(), usual.current(), usual.efd(), usual.tm(), known);
        return turbines.keySet().stream()
                .map(id -> WindTurbine.generator(id).withNoise(guess))
                .toList();
    }

    /** Moves to the next frame time, which at first is zero, and returns a new frame for each turbine. */
    public List<Frame> next() {
        frames++;
        List<Frame> taken = new ArrayList<>();
        turbines.forEach((id, turbine) -> {
            turbine.advanceTo(seconds());
            Map<String, Double> channels = read(turbine);
            for (Episode episode : EPISODES) {
                if (taken.isEmpty() && during(episode, seconds())) {
                    episode.zeroed.forEach(channel -> channels.put(channel, 0.0));
                }
            }
            double none = Double.NaN;
            taken.add(new Frame(id, timeMicros(), none, none, none, none, none, none, none, channels, false, false));
        });
        return taken;
    }

    private static boolean during(Episode episode, double time) {
        return time > episode.start - 1e-9 && time < episode.end - 1e-9;
    }

    private Map<String, Double> read(WindTurbine turbine) {
        double[] values = turbine.measurements();
        Map<String, Double> channels = new LinkedHashMap<>();
        for (int m = 0; m < values.length; m++) {
            Channel channel = PmsgTurbine.CHANNELS.get(m);
            channels.put(channel.name(), values[m] + noise.getOrDefault(channel.sensor(), 0.0) * random.nextGaussian());
        }
        return channels;
    }

    /** The time of the latest frames. */
    public double seconds() {
        return (frames - 1.0) / FRAMES_PER_SECOND;
    }

    public long timeMicros() {
        return Math.round(seconds() * 1e6);
    }

    /** The events that begin with the latest frames, in words. */
    public List<String> begun() {
        return EPISODES.stream()
                .filter(episode -> during(episode, seconds()) && !during(episode, seconds() - 1.0 / FRAMES_PER_SECOND))
                .map(Episode::description)
                .toList();
    }

    /** One of a turbine's {@link #STATES} at the time of the latest frames. */
    public double truth(String turbine, String state) {
        WindTurbine found = turbines.get(turbine);
        if (found == null || !STATES.contains(state)) {
            throw new IllegalArgumentException("there is no state " + state + " of a turbine " + turbine);
        }
        return found.states()[STATES.indexOf(state)];
    }
}
