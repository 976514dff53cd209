/** The job's graph, with Kafka or files at its ends, and the Flink cluster that runs it in this process. */
@NullMarked
package io.rotorstream.jobs;

import org.jspecify.annotations.NullMarked;
