apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: rotorstream
spec:
  kafka:
    version: 4.2.0
    listeners:
      - name: clients
        port: 9093
        type: internal
        tls: true
        authentication: {type: scram-sha-512}
        networkPolicyPeers:
          - podSelector:
              matchLabels: {app.kubernetes.io/name: rotorstream}
    authorization: {type: simple}
    config:
      auto.create.topics.enable: false
      default.replication.factor: 3
      min.insync.replicas: 2
      offsets.topic.replication.factor: 3
      transaction.state.log.replication.factor: 3
      transaction.state.log.min.isr: 2
      # The job takes this as its transaction timeout, and so can stay down for a day and lose no estimate.
      transaction.max.timeout.ms: 86400000
  # Clients read the authority's certificate as they start, and must be restarted when it is renewed.
  clusterCa: {validityDays: 1825, renewalDays: 90}
  entityOperator:
    topicOperator:
      resources:
        requests: {cpu: 100m, memory: 384Mi}
        limits: {memory: 384Mi}
    userOperator:
      resources:
        requests: {cpu: 100m, memory: 384Mi}
        limits: {memory: 384Mi}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: nodes
  labels: {strimzi.io/cluster: rotorstream}
spec:
  replicas: 3
  roles: [controller, broker]
  # Every node holds all of every topic, so this must exceed the limits in topics.yaml taken together.
  storage: {type: persistent-claim, size: 500Gi, deleteClaim: false}
  resources:
    requests: {cpu: "1", memory: 4Gi}
    limits: {memory: 4Gi}
  jvmOptions: {-Xms: 1g, -Xmx: 1g}
  template:
    pod:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {strimzi.io/name: rotorstream-kafka}
