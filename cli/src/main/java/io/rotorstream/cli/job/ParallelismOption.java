package io.rotorstream.cli.job;

import io.rotorstream.formats.BadInputException;
import io.rotorstream.operators.Estimation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class ParallelismOption {
    /** Each thread has three Kafka producers of its own, which a small fleet does not repay. */
    private static final int GENERATORS_A_THREAD = 100;

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "Threads that estimate. Results do not depend on it. Default: one for every "
                    + GENERATORS_A_THREAD + " generators, up to the number of processors.")
    @Nullable
    Integer threads;

    int of(Estimation estimation) {
        int wanted = 1 + (estimation.fleet().size() - 1) / GENERATORS_A_THREAD;
        int most = Math.min(Runtime.getRuntime().availableProcessors(), Estimation.MAX_PARALLELISM);
        return given().orElse(Math.min(wanted, most));
    }

    Optional<Integer> given() {
        if (threads != null && (threads < 1 || threads > Estimation.MAX_PARALLELISM)) {
            throw new BadInputException(
                    "--parallelism takes 1 to " + Estimation.MAX_PARALLELISM + ", not " + threads + ".");
        }
        return Optional.ofNullable(threads);
    }
}
