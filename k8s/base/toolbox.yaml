# Idle. It is where an engineer runs 'rotorstream fleet apply' and 'rotorstream print', through kubectl exec.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: rotorstream-toolbox
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: toolbox}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rotorstream, app.kubernetes.io/component: toolbox}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 1
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        runAsGroup: 9999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: toolbox
          image: rotorstream:0.1.0
          command: [sleep, infinity]
          envFrom:
            - configMapRef: {name: rotorstream-client}
          env:
            - {name: JAVA_OPTS, value: -Xmx256m}
            - name: ROTORSTREAM_KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: rotorstream-engineer, key: sasl.jaas.config}
          resources:
            requests: {cpu: 10m, memory: 32Mi}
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
