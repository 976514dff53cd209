apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: rotorstream

resources:
  - namespace.yaml
  - kafka.yaml
  - topics.yaml
  - users.yaml
  - job.yaml
  - gateway.yaml
  - console.yaml
  - forwarder.yaml
  - toolbox.yaml
  - network.yaml

# Its name ends in a hash of its contents, so a change restarts every client.
configMapGenerator:
  - name: rotorstream-client
    envs: [kafka.env]

configurations:
  - flink-fields.yaml
