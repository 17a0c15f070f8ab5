apiVersion: apps/v1
kind: Deployment
metadata:
  name: ritz-api
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: ritz, app.kubernetes.io/component: api }
  strategy:
    rollingUpdate: { maxUnavailable: 0 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: ritz, app.kubernetes.io/component: api }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: api
          image: ritz
          args: [serve, --host, 0.0.0.0, --port, '8080']
          ports: [{ name: http, containerPort: 8080 }]
          envFrom:
            - configMapRef: { name: ritz-settings }
            - secretRef: { name: ritz-servers }
            - secretRef: { name: ritz-keys }
          env:
            - { name: REDIS_URL, value: '$(REDIS_SCHEME)://$(REDIS_ADDRESS)/$(REDIS_DATABASE)' }
            - { name: RITZ_REDIS_PASSWORD, value: $(REDIS_PASSWORD) }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          resources:
            requests: { cpu: '1', memory: 1Gi }
            limits: { memory: 4Gi }
          # A new replica is of no use until it reaches Redis and S3.
          startupProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 2
            timeoutSeconds: 10
            failureThreshold: 150
          # Not /readyz: a replica that loses them still answers from the models that it has loaded.
          readinessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          # Requests keep coming until the Service has dropped the pod.
          lifecycle:
            preStop:
              exec: { command: [sleep, '5'] }
---
apiVersion: v1
kind: Service
metadata:
  name: ritz
spec:
  selector: { app.kubernetes.io/name: ritz, app.kubernetes.io/component: api }
  ports: [{ name: http, port: 80, targetPort: http }]
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: ritz-api
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: ritz-api }
  minReplicas: 2
  maxReplicas: 100
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: 60 } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: ritz-api
spec:
  maxUnavailable: 25%
  selector:
    matchLabels: { app.kubernetes.io/name: ritz, app.kubernetes.io/component: api }
