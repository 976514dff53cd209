package io.rotorstream.core.alarm;

import static io.rotorstream.core.alarm.Annunciator.WHOLE;
import static io.rotorstream.core.alarm.Annunciator.text;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Tells which machines of a grid have lost step, at one tick.
 *
 * <p>Each rotor's speed is integrated, which a jump of its PMU's clock does not disturb, and compared with that of the
 * median machine, which a slipping one cannot drag along. Its own load angle is watched too: that needs no other
 * machine, but shows a slip only where the electrical centre lies within this one.
 */
final class SynchronismJudge {
    /** A gain fades in this time, so that errors of speed and changes of dispatch do not add up. */
    private static final double MEMORY_SECONDS = 10;

    /** The least speed, in hertz, at which a rotor counts as drawing away from the centre. */
    private static final double SLIPPING_HERTZ = 0.1;

    /** A load angle wraps at a half turn, so it is held to this share of the limit. */
    private static final double LOAD_ANGLE_SHARE = 5.0 / 6;

    private static final String ADVICE =
            "Each slip strains the shaft and the windings: check that its protection has tripped it, or trip it.";

    private SynchronismJudge() {}

    static void judge(List<Member> present) {
        Member[] voters = present.stream()
                .filter(member -> isComparable(member) && !member.outOfStep.isRaised(WHOLE))
                .toArray(Member[]::new);
        double centreSlip = Double.NaN;
        if (voters.length > 0) {
            centreSlip = median(voters, Comparator.comparingDouble(member -> member.sample().slip))
                    .sample()
                    .slip;
            advance(voters, centreSlip);
        }
        for (Member member : present) {
            double hertz =
                    (member.sample().slip - centreSlip) * member.generator().frequencyHz();
            if (member.outOfStep.isRaised(WHOLE)) {
                reviewSlipping(member, hertz);
            } else {
                review(member, hertz);
            }
        }
    }

    private static boolean isComparable(Member member) {
        return !Float.isNaN(member.sample().slip);
    }

    private static void advance(Member[] voters, double centreSlip) {
        for (Member member : voters) {
            double rate = 2 * Math.PI * member.generator().frequencyHz() * (member.sample().slip - centreSlip);
            member.gain += Swings.TICK * (rate - member.gain / MEMORY_SECONDS);
        }
        double centre = median(voters, Comparator.comparingDouble(member -> member.gain)).gain;
        for (Member member : voters) {
            member.gain -= centre;
        }
    }

    /** Of two in the middle, the one nearer to nominal speed. Their mean would put half of a slip on each. */
    private static Member median(Member[] voters, Comparator<Member> order) {
        Arrays.sort(voters, order);
        Member lower = voters[(voters.length - 1) / 2];
        Member upper = voters[voters.length / 2];
        return Math.abs(lower.sample().slip) <= Math.abs(upper.sample().slip) ? lower : upper;
    }

    private static void review(Member member, double hertz) {
        RotorSample sample = member.sample();
        if (Double.isNaN(member.usualLoadAngle)) {
            member.usualLoadAngle = sample.loadAngle;
        } else if (!Float.isNaN(sample.loadAngle)) {
            member.usualLoadAngle += Swings.TICK / MEMORY_SECONDS * (sample.loadAngle - member.usualLoadAngle);
        }
        double limit = Math.toRadians(member.outOfStep.ceiling());
        double doubt = 3 * sample.angleSd;
        double lead = member.usualLoadAngle + member.gain;
        double leastHertz =
                SLIPPING_HERTZ + 3 * sample.slipSd * member.generator().frequencyHz();
        boolean drawnAway = Math.abs(lead) - doubt > limit && hertz * Math.signum(lead) > leastHertz;
        boolean turnedOver = Math.abs(sample.loadAngle) - doubt > LOAD_ANGLE_SHARE * limit;
        if (member.outOfStep.isDue(drawnAway || turnedOver, sample.timeUs())) {
            String finding = drawnAway
                    ? text(
                            "The rotor is %.0f degrees %s the rest of its grid, and drawing away at %.2f Hz.",
                            Math.toDegrees(Math.abs(lead)), lead > 0 ? "ahead of" : "behind", Math.abs(hertz))
                    : text("The load angle has reached %.0f degrees.", Math.toDegrees(sample.loadAngle));
            member.outOfStep.raise(WHOLE, sample.timeUs(), "The unit is losing step. " + finding + " " + ADVICE);
        }
    }

    /** With no other machine to go by, the load angle alone tells. */
    private static void reviewSlipping(Member member, double hertz) {
        RotorSample sample = member.sample();
        double limit = Math.toRadians(member.outOfStep.ceiling());
        // The gain now counts from when it last showed a slip.
        member.gain += Double.isNaN(hertz) ? 0 : 2 * Math.PI * hertz * Swings.TICK;
        boolean slipping = Math.abs(member.gain) > limit || !(Math.abs(sample.loadAngle) < limit);
        member.gain = slipping ? 0 : member.gain;
        if (member.outOfStep.isDue(slipping, sample.timeUs())) {
            member.gain = 0;
            member.usualLoadAngle = sample.loadAngle;
            member.outOfStep.clear(
                    WHOLE,
                    sample.timeUs(),
                    text(
                            "The rotor has kept step for %.0f s.",
                            member.outOfStep.setting().offDelay()));
        }
    }
}
