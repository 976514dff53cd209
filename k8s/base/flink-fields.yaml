# Tells Kustomize, here and in every overlay, where a FlinkDeployment names its image and config map.
images:
  - kind: FlinkDeployment
    path: spec/image
nameReference:
  - kind: ConfigMap
    fieldSpecs:
      - kind: FlinkDeployment
        path: spec/podTemplate/spec/containers/envFrom/configMapRef/name
      - kind: FlinkDeployment
        path: spec/jobManager/podTemplate/spec/initContainers/envFrom/configMapRef/name
