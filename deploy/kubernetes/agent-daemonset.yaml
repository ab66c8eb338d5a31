# One agent on each node, named after it. docs/install.md says how to make the image and the secret.
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: pmtu-agent
  labels: &labels
    app.kubernetes.io/name: pmtu-agent
spec:
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
    spec:
      # Measures the node's paths. Remove both lines to measure the pod network, overlay included.
      hostNetwork: true
      dnsPolicy: ClusterFirstWithHostNet
      automountServiceAccountToken: false
      enableServiceLinks: false
      nodeSelector:
        kubernetes.io/os: linux
      tolerations:
        - operator: Exists
      securityContext:
        seccompProfile:
          type: RuntimeDefault
      initContainers:
        # The kubelet makes a hostPath for root, and fsGroup does not apply to one.
        - name: own-state
          image: &image pmtu-agent:latest
          imagePullPolicy: IfNotPresent
          command: [chown, "1654:1654", /var/lib/pmtu-agent]
          securityContext:
            runAsUser: 0
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL], add: [CHOWN]}
          volumeMounts: &mounts
            - {name: state, mountPath: /var/lib/pmtu-agent}
      containers:
        - name: agent
          image: *image
          imagePullPolicy: IfNotPresent
          envFrom:
            - secretRef: {name: pmtu-agent}
          env:
            - name: PMTU_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
            - {name: PMTU_LOG_FORMAT, value: json}
          # Privilege escalation stays allowed, because NET_RAW reaches this user as a capability of the file.
          securityContext:
            runAsNonRoot: true
            runAsUser: 1654
            runAsGroup: 1654
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL], add: [NET_RAW]}
          # No CPU limit: throttling would delay probes.
          resources:
            requests: {cpu: 10m, memory: 32Mi}
            limits: {memory: 256Mi}
          volumeMounts: *mounts
      volumes:
        # The credential must outlive the pod, or its successor is refused the node's name.
        - name: state
          hostPath: {path: /var/lib/pmtu-agent-pod, type: DirectoryOrCreate}
