apiVersion: apps/v1
kind: Deployment
metadata:
  name: ritz-worker
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: ritz, app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: ritz, app.kubernetes.io/component: worker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: ritz
          args: [worker, --host, 0.0.0.0, --port, '8080']
          ports: [{ name: http, containerPort: 8080 }]
          envFrom:
            - configMapRef: { name: ritz-settings }
            - secretRef: { name: ritz-servers }
          env:
            - { name: REDIS_URL, value: '$(REDIS_SCHEME)://$(REDIS_ADDRESS)/$(REDIS_DATABASE)' }
            - { name: RITZ_REDIS_PASSWORD, value: $(REDIS_PASSWORD) }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          # A job's own limit follows from this one, so that the job fails and the pod lives.
          resources:
            requests: { cpu: '1', memory: 4Gi }
            limits: { memory: 4Gi }
          readinessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
---
# For KEDA 2.13 or later: one worker for each job that waits or runs.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: ritz-worker
spec:
  scaleTargetRef: { name: ritz-worker }
  # Workers also remove old jobs, so one stays.
  minReplicaCount: 1
  maxReplicaCount: 20
  advanced:
    scalingModifiers: { formula: queued + running, target: '1', metricType: AverageValue }
  # BullMQ's lists hold the jobs, and the cells of those that are split.
  triggers:
    - name: queued
      type: redis
      metadata:
        listName: ritz:delivery:wait
        listLength: '1'
        addressFromEnv: REDIS_ADDRESS
        passwordFromEnv: REDIS_PASSWORD
        # kustomization.yaml copies these from settings.yaml.
        databaseIndex: '0'
        enableTLS: 'false'
    - name: running
      type: redis
      metadata:
        listName: ritz:delivery:active
        listLength: '1'
        addressFromEnv: REDIS_ADDRESS
        passwordFromEnv: REDIS_PASSWORD
        # kustomization.yaml copies these from settings.yaml.
        databaseIndex: '0'
        enableTLS: 'false'
