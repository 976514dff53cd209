package io.rotorstream.drills;

import java.util.Locale;

/** Where Flink keeps the working state. */
enum Backend {
    HEAP("hashmap"),
    ROCKSDB("rocksdb");

    final String type;

    Backend(String type) {
        this.type = type;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
