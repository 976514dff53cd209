# retention.bytes is for each partition. Do not add partitions later: a generator's frames would change theirs.
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: rotorstream.frames
  labels: {strimzi.io/cluster: rotorstream}
spec:
  partitions: 6
  replicas: 3
  config:
    retention.ms: 604800000 # 7 days
    retention.bytes: 21474836480 # 20 GiB
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: rotorstream.estimates
  labels: {strimzi.io/cluster: rotorstream}
spec:
  partitions: 6
  replicas: 3
  config:
    retention.ms: 604800000
    retention.bytes: 53687091200 # 50 GiB
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: rotorstream.rejected
  labels: {strimzi.io/cluster: rotorstream}
spec:
  partitions: 1
  replicas: 3
  config:
    retention.ms: 2592000000 # 30 days
    retention.bytes: 5368709120 # 5 GiB
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: rotorstream.alarms
  labels: {strimzi.io/cluster: rotorstream}
spec:
  partitions: 1
  replicas: 3
  config:
    # The console and the forwarder learn from this topic what stands, so it must outlast the longest alarm.
    retention.ms: 31536000000 # 365 days
    retention.bytes: 5368709120
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: rotorstream.console
  labels: {strimzi.io/cluster: rotorstream}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: compact,delete
    retention.ms: 31536000000
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: rotorstream.fleet
  labels: {strimzi.io/cluster: rotorstream}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: compact
