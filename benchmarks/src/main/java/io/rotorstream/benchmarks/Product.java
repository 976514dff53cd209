package io.rotorstream.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The clone under test, run through its launcher as users run it. */
final class Product {
    static final Path ROOT = Path.of(System.getProperty("rotorstream.root"));

    private Product() {}

    static ProcessBuilder command(Object... arguments) {
        List<String> words = new ArrayList<>(List.of(ROOT.resolve("rotorstream").toString()));
        for (Object argument : arguments) {
            words.add(argument.toString());
        }
        return new ProcessBuilder(words);
    }

    static Process start(ProcessBuilder command, Path log) throws IOException {
        return command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    /** Runs a command to its end, and returns the seconds that it took. */
    static double time(ProcessBuilder command, Path log) throws IOException, InterruptedException {
        long start = System.nanoTime();
        if (start(command, log).waitFor() != 0) {
            throw new IOException("a command failed; see " + log);
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
