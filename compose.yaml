# The settings come from .env: see docs/go-live.md. A proxy with a certificate goes in front of port 3000.
x-bursar: &bursar
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  env_file: .env
  environment:
    APP_URL: ${APP_URL:?Set APP_URL in .env}
    AUTH_SECRET: ${AUTH_SECRET:?Set AUTH_SECRET in .env}
    DATABASE_URL: postgresql://bursar:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/bursar
    DATA_DIR: /data
    PORT: "3000"
  volumes:
    - media:/data/media
  depends_on:
    postgres:
      condition: service_healthy

services:
  web:
    <<: *bursar
    command: ["start", "--no-worker"]
    ports:
      - 127.0.0.1:3000:3000
    healthcheck:
      test:
        [
          "CMD",
          "node",
          "-e",
          "fetch(`http://127.0.0.1:$${process.env.PORT}/api/health`).then(({ ok }) => process.exit(ok ? 0 : 1))",
        ]
      start_period: 60s

  worker:
    <<: *bursar
    command: ["worker"]

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: bursar
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=bursar"]
      interval: 2s
      retries: 30

volumes:
  media:
  postgres:
