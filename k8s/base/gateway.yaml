apiVersion: apps/v1
kind: Deployment
metadata:
  name: rotorstream-gateway
spec:
  replicas: 1
  # The old one streams until the new one has had time to. The job rejects what comes twice, and no frame is missed.
  minReadySeconds: 15
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: gateway}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: gateway}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        runAsGroup: 9999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: gateway
          image: rotorstream:0.1.0
          command: [/opt/rotorstream/bin/rotorstream]
          args:
            - gateway
            - --metrics-host=0.0.0.0
            - --metrics-port=9249
          envFrom:
            - configMapRef: {name: rotorstream-client}
          env:
            - {name: JAVA_OPTS, value: -Xmx512m -XX:+ExitOnOutOfMemoryError}
            - name: ROTORSTREAM_KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: rotorstream-gateway, key: sasl.jaas.config}
          ports:
            - {name: metrics, containerPort: 9249}
          startupProbe: {httpGet: {path: /health, port: metrics}, timeoutSeconds: 5, periodSeconds: 2, failureThreshold: 150}
          readinessProbe: {httpGet: {path: /health, port: metrics}, timeoutSeconds: 5}
          # Not /health: a restart while Kafka is away would lose the frames that wait for it.
          livenessProbe: {httpGet: {path: /metrics, port: metrics}, timeoutSeconds: 5}
          resources:
            requests: {cpu: 500m, memory: 896Mi}
            limits: {memory: 896Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: ca, mountPath: /etc/rotorstream/ca, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: ca, secret: {secretName: rotorstream-cluster-ca-cert}}
        - {name: tmp, emptyDir: {}}
