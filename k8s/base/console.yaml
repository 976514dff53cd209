apiVersion: apps/v1
kind: Deployment
metadata:
  name: rotorstream-console
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: console}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: console}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        runAsGroup: 9999
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: console}
      containers:
        - name: console
          image: rotorstream:0.1.0
          command: [/opt/rotorstream/bin/rotorstream]
          args:
            - console
            - --host=0.0.0.0
            - --port=8470
            - --metrics-host=0.0.0.0
            - --metrics-port=9249
          envFrom:
            - configMapRef: {name: rotorstream-client}
          env:
            - {name: JAVA_OPTS, value: -Xmx384m -XX:+ExitOnOutOfMemoryError}
            - name: ROTORSTREAM_KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: rotorstream-console, key: sasl.jaas.config}
            - name: ROTORSTREAM_CONSOLE_TOKEN
              valueFrom:
                secretKeyRef: {name: rotorstream-console-token, key: token}
          ports:
            - {name: http, containerPort: 8470}
            - {name: metrics, containerPort: 9249}
          startupProbe: {httpGet: {path: /health, port: http}, timeoutSeconds: 5, periodSeconds: 2, failureThreshold: 150}
          # Not /health: without Kafka the page must still be served, to say so.
          readinessProbe: {httpGet: {path: /, port: http}, timeoutSeconds: 5}
          livenessProbe: {httpGet: {path: /, port: http}, timeoutSeconds: 5}
          resources:
            requests: {cpu: 500m, memory: 768Mi}
            limits: {memory: 768Mi}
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
---
apiVersion: v1
kind: Service
metadata:
  name: rotorstream-console
spec:
  selector: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: console}
  ports:
    - {name: http, port: 8470, targetPort: http}
