package io.rotorstream.operators;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** How one type is laid out in bytes. The bytes say which version wrote them. An instance serves one thread. */
interface Format<T> {
    void write(T value, DataOutput out) throws IOException;

    T read(DataInput in) throws IOException;
}
