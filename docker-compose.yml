# Ritz in its distributed mode on one machine. See docs/reference/deployment.md.
x-s3-credentials: &s3-credentials
  AWS_ACCESS_KEY_ID: ${AWS_ACCESS_KEY_ID:?set it in .env, as .env.example shows}
  AWS_SECRET_ACCESS_KEY: ${AWS_SECRET_ACCESS_KEY:?set it in .env, as .env.example shows}

x-servers: &servers
  <<: *s3-credentials
  REDIS_URL: redis://redis:6379
  RITZ_REDIS_PASSWORD: ${REDIS_PASSWORD:?set it in .env, as .env.example shows}
  S3_BUCKET: ritz
  S3_ENDPOINT: http://seaweedfs:8333

x-ritz: &ritz
  build: { context: ., dockerfile: deploy/Dockerfile }
  depends_on:
    redis: { condition: service_healthy }
    seaweedfs: { condition: service_healthy }
  restart: unless-stopped
  stop_grace_period: 30s
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

# The API and the workers have the image's own health check.
services:
  api:
    <<: *ritz
    environment:
      <<: *servers
      RITZ_API_KEYS: ${RITZ_API_KEYS:?set it in .env, as .env.example shows}
      RITZ_WEBHOOK_HOSTS: ${RITZ_WEBHOOK_HOSTS:-}
      RITZ_WEBHOOK_SECRET: ${RITZ_WEBHOOK_SECRET:-}
    ports: ['${API_PORTS:-127.0.0.1:8080-8089}:8080']
    deploy:
      replicas: ${API_REPLICAS:-1}

  worker:
    <<: *ritz
    command: [worker, --host, 0.0.0.0, --port, '8080']
    environment: *servers
    deploy:
      replicas: ${WORKER_REPLICAS:-1}

  redis:
    image: redis:7.2-alpine
    command:
      - redis-server
      - --appendonly
      - 'yes'
      - --appendfsync
      - always
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 12
    volumes: ['redis:/data']
    restart: unless-stopped

  seaweedfs:
    image: chrislusf/seaweedfs:4.48
    command: >-
      server -dir=/data -ip.bind=0.0.0.0 -s3 -s3.port=8333 -master.telemetry=false
      -volume.max=0 -volume.preStopSeconds=0
    environment: *s3-credentials
    healthcheck:
      # The S3 port answers before writes work: the master makes one volume, then waits 15 s before
      # it makes another. So the check asks for a place to write in two.
      test:
        - CMD
        - curl
        - -fsS
        - --fail-early
        - http://127.0.0.1:8333/healthz
        - http://127.0.0.1:9333/dir/assign
        - http://127.0.0.1:9333/dir/assign?collection=health&writableVolumeCount=1
      interval: 2s
      retries: 60
    # SeaweedFS can wait half a minute for parts of itself that have stopped. A kill loses no object.
    stop_grace_period: 3s
    volumes: ['seaweedfs:/data']
    restart: unless-stopped

volumes:
  redis:
  seaweedfs:
