name: slopekeeper

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-app: &app
  <<: *service
  image: slopekeeper
  pull_policy: never
  init: true
  cap_drop: [ALL]
  environment:
    DATABASE_URL: postgres://slopekeeper:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/slopekeeper
    REDIS_URL: redis://redis:6379/0
    SLOPEKEEPER_SECRET_KEY: ${SLOPEKEEPER_SECRET_KEY:?Set it in .env}
    SLOPEKEEPER_PUBLIC_URL: https://${SLOPEKEEPER_DOMAIN:?Set it in .env}
    SLOPEKEEPER_PROXY: "*" # Only the proxy can reach the web processes: they publish no port.
    EMAIL_URL: ${EMAIL_URL:-}
    SLOPEKEEPER_EMAIL_FROM: ${SLOPEKEEPER_EMAIL_FROM:-slopekeeper@localhost}
    SLOPEKEEPER_S3_BUCKET: ${SLOPEKEEPER_S3_BUCKET:-}
    SLOPEKEEPER_S3_URL: ${SLOPEKEEPER_S3_URL:-}
    SLOPEKEEPER_S3_REGION: ${SLOPEKEEPER_S3_REGION:-}
    SLOPEKEEPER_S3_ACCESS_KEY: ${SLOPEKEEPER_S3_ACCESS_KEY:-}
    SLOPEKEEPER_S3_SECRET_KEY: ${SLOPEKEEPER_S3_SECRET_KEY:-}
    # With no value, each is passed on only if it is set.
    SLOPEKEEPER_USGS_URL:
    SLOPEKEEPER_BIPAD_URL:
    SLOPEKEEPER_OPEN_METEO_URL:
    SLOPEKEEPER_OPEN_METEO_KEY:
  volumes:
    - data:/data
    - backups:/data/backups
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-health: &health
  test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/')"]
  interval: 30s
  timeout: 20s
  start_period: 60s

x-web: &web
  <<: *app
  command: [slopekeeper, start, --host, 0.0.0.0]
  healthcheck: *health

services:
  migrate:
    <<: *app
    build:
      context: ..
      dockerfile: docker/Dockerfile
    pull_policy: build
    restart: "no"
    command: [slopekeeper, migrate, --no-input]
    depends_on:
      postgres:
        condition: service_healthy

  web: *web
  web-2: *web

  jobs:
    <<: *app
    command: [celery, --app, config, worker, --queues, jobs, --hostname, jobs@%h, --concurrency, "2"]
    healthcheck:
      <<: *health
      test: [CMD-SHELL, "celery --app config inspect ping --destination jobs@$$(hostname)"]
      interval: 120s

  schedule:
    <<: *app
    command: [celery, --app, config, worker, --queues, schedule, --hostname, schedule@%h, --concurrency, "1"]
    healthcheck:
      <<: *health
      test: [CMD-SHELL, "celery --app config inspect ping --destination schedule@$$(hostname)"]
      interval: 120s

  beat: # Run only one. If it stops, the web processes' health check says that the sweep has stalled.
    <<: *app
    command: [celery, --app, config, beat]

  postgres:
    <<: *service
    image: postgres:15-bookworm
    shm_size: 256m
    environment:
      POSTGRES_USER: slopekeeper
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, slopekeeper]
      interval: 5s
      start_period: 60s

  redis: # It keeps nothing on disk: the database knows what is queued.
    <<: *service
    image: redis:7.0-bookworm
    user: redis
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  proxy:
    <<: *service
    image: caddy:2
    cap_drop: [ALL]
    cap_add: [NET_BIND_SERVICE]
    ports: ["80:80", "443:443"]
    environment:
      SLOPEKEEPER_DOMAIN: ${SLOPEKEEPER_DOMAIN:?Set it in .env}
      WEB_PROCESSES: web:8000 web-2:8000
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    depends_on: [web, web-2]
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, "443"]
      interval: 30s

volumes:
  backups:
  certificates:
  data:
  postgres:
