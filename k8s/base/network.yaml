# Rotorstream's pods may do what stands here and nothing else. Strimzi writes the policies for Kafka's.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: rotorstream
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: rotorstream}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: 9249}]
  egress:
    - to:
        - podSelector:
            matchLabels: {strimzi.io/name: rotorstream-kafka}
      ports: [{port: 9093}]
    # To any address, since a cluster's DNS may answer from the node as well as from a pod.
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: rotorstream-job
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: job}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: job}
    # Flink's REST port asks for no credentials.
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: flink-operator}
      ports: [{port: 8081}]
  egress:
    - to:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: job}
    # Kubernetes' API, whose address differs from cluster to cluster.
    - ports: [{port: 443}, {port: 6443}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: rotorstream-gateway
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: gateway}
  policyTypes: [Egress]
  egress:
    # C37.118's usual ports. Add the addresses of your devices.
    - ports: [{port: 4712, protocol: TCP}, {port: 4713, protocol: UDP}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: rotorstream-console
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: console}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: ingress}
      ports: [{port: 8470}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: rotorstream-forwarder
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: forwarder}
  policyTypes: [Egress]
  egress:
    - to:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: 9093}]
    # A webhook.
    - ports: [{port: 443}]
