# Two replicas behind HAProxy, sharing PostgreSQL. In this folder:
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" >.env
#   docker compose up --detach --build
x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging:
    driver: local

# Each replica is a service of its own, so that one can be replaced while the other serves.
x-replica: &replica
  <<: *confined
  image: jeru
  pull_policy: never
  environment:
    JERUD_DATABASE: postgresql://jeru@postgres/jeru
    PGPASSWORD: &password "${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD=... in the file .env}"
    # mem_limit covers the budget of two. `cpus` would be refused by a host with fewer cores.
    JERUD_WORKERS: "2"
    JERUD_DRAIN_DELAY_MS: "3000"
    # The replicas publish no port, so every request has come through HAProxy.
    JERUD_TRUSTED_PROXY: 0.0.0.0/0,::/0
  mem_limit: 3072m
  stop_grace_period: 75s
  depends_on: [postgres]

services:
  jerud-1:
    <<: *replica
    build: ../..

  jerud-2: *replica

  haproxy:
    <<: *confined
    image: haproxy:3.0-alpine
    ports: ["${JERU_PORT:-8080}:8080"]
    volumes: ["../haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    stop_grace_period: 75s
    depends_on: [jerud-1, jerud-2]

  postgres:
    <<: *confined
    image: postgres:15-bookworm
    user: "999:999"
    environment:
      POSTGRES_USER: jeru
      POSTGRES_PASSWORD: *password
    volumes: ["database:/var/lib/postgresql/data"]
    tmpfs: [/tmp, "/var/run/postgresql:mode=1777"]
    healthcheck:
      test: [CMD, pg_isready, --username=jeru]
      interval: 10s

volumes:
  database:
