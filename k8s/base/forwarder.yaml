apiVersion: apps/v1
kind: Deployment
metadata:
  name: rotorstream-forwarder
spec:
  # Two at once would each call the webhook.
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: forwarder}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: forwarder}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        runAsGroup: 9999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: forwarder
          image: rotorstream:0.1.0
          command: [/opt/rotorstream/bin/rotorstream]
          args:
            - forward
            - --alertmanager=http://alertmanager.monitoring:9093
            - --metrics-host=0.0.0.0
            - --metrics-port=9249
          envFrom:
            - configMapRef: {name: rotorstream-client}
            # May hold ROTORSTREAM_ALERTMANAGER_AUTH, ROTORSTREAM_WEBHOOK_URL and ROTORSTREAM_WEBHOOK_AUTH.
            - secretRef: {name: rotorstream-receivers, optional: true}
          env:
            - {name: JAVA_OPTS, value: -Xmx256m -XX:+ExitOnOutOfMemoryError}
            - name: ROTORSTREAM_KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: rotorstream-forwarder, key: sasl.jaas.config}
          ports:
            - {name: metrics, containerPort: 9249}
          startupProbe: {httpGet: {path: /metrics, port: metrics}, timeoutSeconds: 5, periodSeconds: 2, failureThreshold: 150}
          readinessProbe: {httpGet: {path: /health, port: metrics}, timeoutSeconds: 5}
          # Not /health: a restart does not bring a receiver back, and forgets what it has missed.
          livenessProbe: {httpGet: {path: /metrics, port: metrics}, timeoutSeconds: 5}
          resources:
            requests: {cpu: 100m, memory: 512Mi}
            limits: {memory: 512Mi}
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
