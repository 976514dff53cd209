package io.rotorstream.core.filter;

import io.rotorstream.core.model.Layout;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * All that a filter knows of one system between frames: the mean and covariance of its point (states, then shared
 * inputs), the noise levels, and each sensor's recent past.
 */
public final class Belief {
    private static final int MOST_VALUES = 4096;

    final double[] mean;
    final DMatrixRMaj covariance;
    /** Process noise variance per second, for each state. */
    final double[] driftVariance;
    /** For each sensor: the variance first guessed, which bounds the one in use. */
    final double[] guessedVariance;

    final double[] noiseVariance;
    /** For each sensor: the recent mean square of its departures from its course. */
    final double[] agitation;
    /** For each suspect sensor: the squared error with which its run of bad frames began. */
    final double[] firstError;
    /** For each sensor that reads a state: the seconds for which a jump that was believed may yet be disproved. */
    final double[] probation;
    /** For {@link Roughness}: each sensor's variance, each measurement's history, and the last step's length. */
    final double[] roughness;

    final double[] history;
    double lastSeconds;
    /** For each measurement: its value at the last frame, filtered or repaired. */
    final double[] course;
    /** For {@link SquareRootFilter}: the recent mean size of each output's normalized innovation. */
    final double[] usualInnovation;
    /**
     * What a filter carries in place of the covariance: its root, or an ensemble. It has no columns unless such a filter
     * made it, and loses them when anyone else changes the covariance.
     */
    final DMatrixRMaj factor = new DMatrixRMaj(0, 0);
    /** For {@link EnsembleFilter}: the state of its random numbers. */
    long draws;

    /** The sensors that were repaired in the last frame. */
    int suspects;
    /** Frames that the noise levels have learned from, counted up to the length of the window. */
    int framesLearned;
    /** The share of the model's error variance that is still allowed for after a misfit. */
    double doubt;
    /** Seconds until the last disturbance counts as over. */
    double disturbedFor;

    private final double[][] arrays;

    /** A belief with zero mean and covariance, given each sensor's noise as a standard deviation. */
    public Belief(Layout layout, double... noise) {
        this(layout.pointSize(), layout.states(), layout.sensors(), layout.measurements());
        if (noise.length != layout.sensors()) {
            throw new IllegalArgumentException(noise.length + " noise levels for " + layout.sensors() + " sensors");
        }
        Arrays.setAll(guessedVariance, s -> noise[s] * noise[s]);
        System.arraycopy(guessedVariance, 0, noiseVariance, 0, noise.length);
        reset(layout);
    }

    private Belief(int pointSize, int states, int sensors, int measurements) {
        mean = new double[pointSize];
        covariance = new DMatrixRMaj(pointSize, pointSize);
        driftVariance = new double[states];
        guessedVariance = new double[sensors];
        noiseVariance = new double[sensors];
        agitation = new double[sensors];
        firstError = new double[sensors];
        probation = new double[sensors];
        roughness = new double[sensors];
        history = new double[Roughness.HISTORY * measurements];
        course = new double[measurements];
        usualInnovation = new double[measurements];
        arrays = new double[][] {
            mean,
            covariance.data,
            driftVariance,
            guessedVariance,
            noiseVariance,
            agitation,
            firstError,
            probation,
            roughness,
            history,
            course,
            usualInnovation
        };
    }

    /** Forgets all but what was learned of the sensors' noise. */
    public void reset(Layout layout) {
        Arrays.fill(mean, 0);
        covariance.zero();
        for (int i = 0; i < driftVariance.length; i++) {
            driftVariance[i] = layout.state(i).drift() * layout.state(i).drift();
        }
        System.arraycopy(noiseVariance, 0, agitation, 0, agitation.length);
        Arrays.fill(course, Double.NaN);
        Arrays.fill(history, Double.NaN);
        Arrays.fill(probation, 0);
        Arrays.fill(usualInnovation, 1);
        dropFactor();
        suspects = 0;
        doubt = 0;
        disturbedFor = 0;
    }

    /** Sets one entry of the point, independent of the others. */
    public void set(int index, double value, double sd) {
        mean[index] = value;
        for (int j = 0; j < mean.length; j++) {
            covariance.unsafe_set(index, j, 0);
            covariance.unsafe_set(j, index, 0);
        }
        covariance.unsafe_set(index, index, sd * sd);
        dropFactor();
    }

    private void dropFactor() {
        factor.reshape(0, 0);
    }

    /** Gives the factor this shape. True where it had another, so that the caller must fill it from the covariance. */
    boolean factorAnew(int rows, int columns) {
        boolean anew = factor.numRows != rows || factor.numCols != columns;
        factor.reshape(rows, columns, true);
        return anew;
    }

    public double mean(int index) {
        return mean[index];
    }

    public void copyMean(double[] point) {
        System.arraycopy(mean, 0, point, 0, mean.length);
    }

    public double covariance(int row, int column) {
        return covariance.unsafe_get(row, column);
    }

    public double sd(int index) {
        return Math.sqrt(Math.max(0, covariance(index, index)));
    }

    /** The variance of a weighted sum of the point's entries. */
    public double varianceAlong(double[] weights) {
        double sum = 0;
        for (int i = 0; i < mean.length; i++) {
            for (int j = 0; weights[i] != 0 && j < mean.length; j++) {
                sum += weights[i] * covariance(i, j) * weights[j];
            }
        }
        return Math.max(0, sum);
    }

    /** A sensor's noise as now estimated, as a standard deviation. */
    public double noise(int sensor) {
        return Math.sqrt(noiseVariance[sensor]);
    }

    public void setNoise(int sensor, double sd) {
        noiseVariance[sensor] = sd * sd;
    }

    /** How far a sensor has lately moved off its course from frame to frame, noise included, as a root mean square. */
    public double agitation(int sensor) {
        return Math.sqrt(Math.max(agitation[sensor], noiseVariance[sensor]));
    }

    /** A state's process noise per root second, as now estimated. */
    public double drift(int state) {
        return Math.sqrt(driftVariance[state]);
    }

    /** Replaces the drift that the model declares, until the next {@link #reset}. */
    public void setDrift(int state, double perRootSecond) {
        driftVariance[state] = perRootSecond * perRootSecond;
    }

    /** A measurement's value at the last frame, filtered, or repaired where it was bad or missing. */
    public double fitted(int measurement) {
        return course[measurement];
    }

    public void shift(int index, double amount) {
        mean[index] += amount;
    }

    /** Adds an error of unit variance that moves the point along this direction. */
    public void widen(double[] direction) {
        for (int i = 0; i < mean.length; i++) {
            for (int j = 0; j < mean.length; j++) {
                covariance.add(i, j, direction[i] * direction[j]);
            }
        }
        dropFactor();
    }

    /** Turns the complex number at {@code index} and {@code index + 1} of the point. */
    public void turn(int index, double angle) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        int n = mean.length;
        turn(mean, index, index + 1, cos, sin);
        for (int j = 0; j < n; j++) {
            turn(covariance.data, index * n + j, (index + 1) * n + j, cos, sin);
        }
        for (int i = 0; i < n; i++) {
            turn(covariance.data, i * n + index, i * n + index + 1, cos, sin);
        }
        dropFactor();
    }

    /** Turns the course of the complex measurement at {@code measurement} and {@code measurement + 1}. */
    public void turnCourse(int measurement, double angle) {
        turn(course, measurement, measurement + 1, Math.cos(angle), Math.sin(angle));
    }

    private static void turn(double[] values, int re, int im, double cos, double sin) {
        double turned = values[re] * cos - values[im] * sin;
        values[im] = values[re] * sin + values[im] * cos;
        values[re] = turned;
    }

    public Belief copy() {
        Belief copy = new Belief(mean.length, driftVariance.length, noiseVariance.length, course.length);
        copy.setTo(this);
        return copy;
    }

    /** Becomes a copy of a belief of the same layout. */
    public void setTo(Belief other) {
        for (int i = 0; i < arrays.length; i++) {
            System.arraycopy(other.arrays[i], 0, arrays[i], 0, arrays[i].length);
        }
        factor.setTo(other.factor);
        draws = other.draws;
        lastSeconds = other.lastSeconds;
        suspects = other.suspects;
        framesLearned = other.framesLearned;
        doubt = other.doubt;
        disturbedFor = other.disturbedFor;
    }

    /** Writes every bit, so that a belief read back gives exactly the same estimates. The caller versions it. */
    public void write(DataOutput out) throws IOException {
        out.writeShort(mean.length);
        out.writeShort(driftVariance.length);
        out.writeShort(noiseVariance.length);
        out.writeShort(course.length);
        for (double[] values : arrays) {
            for (double value : values) {
                out.writeDouble(value);
            }
        }
        out.writeInt(suspects);
        out.writeInt(framesLearned);
        out.writeDouble(lastSeconds);
        out.writeDouble(doubt);
        out.writeDouble(disturbedFor);
        out.writeLong(draws);
        out.writeShort(factor.numRows);
        out.writeShort(factor.numCols);
        for (int i = 0; i < factor.getNumElements(); i++) {
            out.writeDouble(factor.get(i));
        }
    }

    public static Belief read(DataInput in) throws IOException {
        Belief belief = new Belief(readSize(in), readSize(in), readSize(in), readSize(in));
        for (double[] values : belief.arrays) {
            for (int i = 0; i < values.length; i++) {
                values[i] = in.readDouble();
            }
        }
        belief.suspects = in.readInt();
        belief.framesLearned = in.readInt();
        belief.lastSeconds = in.readDouble();
        belief.doubt = in.readDouble();
        belief.disturbedFor = in.readDouble();
        belief.draws = in.readLong();
        belief.factor.reshape(readSize(in, belief.mean.length), readSize(in, FilterSettings.MOST_MEMBERS));
        for (int i = 0; i < belief.factor.getNumElements(); i++) {
            belief.factor.set(i, in.readDouble());
        }
        return belief;
    }

    private static int readSize(DataInput in) throws IOException {
        return readSize(in, MOST_VALUES);
    }

    private static int readSize(DataInput in, int most) throws IOException {
        int size = in.readUnsignedShort();
        if (size > most) {
            throw new IOException("a stored belief claims " + size + " values, so it is damaged");
        }
        return size;
    }
}
