apiVersion: apps/v1
kind: Deployment
metadata:
  name: jerud
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels: {app.kubernetes.io/name: jerud}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 25%}
  template:
    metadata:
      labels: {app.kubernetes.io/name: jerud}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # They would add variables named JERUD_..., among the daemon's own.
      enableServiceLinks: false
      # Above the drain's delay and its grace together.
      terminationGracePeriodSeconds: 80
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: jerud}
      containers:
        - name: jerud
          image: jeru
          ports:
            - {name: http, containerPort: 8080}
          env:
            # Time for every node to take a stopping pod out of the Service.
            - {name: JERUD_DRAIN_DELAY_MS, value: "10000"}
            - {name: JERUD_DATABASE, value: "postgresql://jeru@postgres/jeru"}
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: {name: postgres, key: password}
          # The CPU limit sets the number of workers. The memory must cover their budget: when it
          # runs out, Kubernetes 1.28 and later kill the whole container, not one worker.
          resources:
            # A node of two cores has less than two to give.
            requests: {cpu: "1", memory: 3072Mi}
            limits: {cpu: "2", memory: 3072Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
---
apiVersion: v1
kind: Service
metadata:
  name: jerud
spec:
  selector: {app.kubernetes.io/name: jerud}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: jerud
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: jerud}
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        # 70% of the limit. Utilization would go by the request.
        target: {type: AverageValue, averageValue: 1400m}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: jerud
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: jerud}
