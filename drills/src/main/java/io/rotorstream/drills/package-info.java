/** Tries the job jar as it is run for real: Kafka, the JobManager and each TaskManager in a process of its own. */
@NullMarked
package io.rotorstream.drills;

import org.jspecify.annotations.NullMarked;
