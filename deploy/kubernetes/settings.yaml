# Any setting of docs/reference/running.md that is no secret can go here.
apiVersion: v1
kind: ConfigMap
metadata:
  name: ritz-settings
data:
  REDIS_ADDRESS: redis.default.svc.cluster.local:6379
  REDIS_DATABASE: '0'
  # For TLS: rediss and 'true'. Ritz reads the first, and KEDA the second.
  REDIS_SCHEME: redis
  REDIS_TLS: 'false'
  S3_BUCKET: ritz
  # Empty for Amazon's.
  S3_ENDPOINT: ''
  AWS_REGION: us-east-1
