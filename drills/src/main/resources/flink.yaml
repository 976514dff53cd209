# What every drill's cluster shares. Checkpoint interval, retention and restarts are left to the job's own defaults.
jobmanager.rpc.address: 127.0.0.1
jobmanager.bind-host: 127.0.0.1
rest.address: 127.0.0.1
rest.bind-address: 127.0.0.1
taskmanager.host: 127.0.0.1
taskmanager.bind-host: 127.0.0.1

# A TaskManager that is gone is noticed in seconds, and one that has lost its JobManager soon finds the next.
heartbeat.interval: 1s
heartbeat.timeout: 20s
cluster.registration.error-delay: 1s
cluster.registration.refused-registration-delay: 1s
cluster.registration.max-timeout: 2s
web.refresh-interval: 100ms

# Flink's scripts would work these out from one total.
taskmanager.numberOfTaskSlots: 1
taskmanager.cpu.cores: 1
taskmanager.memory.task.heap.size: 128m
taskmanager.memory.task.off-heap.size: 0m
taskmanager.memory.framework.heap.size: 128m
taskmanager.memory.framework.off-heap.size: 128m
taskmanager.memory.managed.size: 128m
taskmanager.memory.network.min: 32m
taskmanager.memory.network.max: 32m
taskmanager.memory.jvm-metaspace.size: 256m
taskmanager.memory.jvm-overhead.min: 192m
taskmanager.memory.jvm-overhead.max: 192m

execution.checkpointing.incremental: true
