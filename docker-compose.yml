# One container on SQLite, at http://127.0.0.1:5080:
#   docker compose up --build
# PostgreSQL with three workers, at http://127.0.0.1:5081:
#   docker compose --profile cluster up --build --scale worker=3 api worker
#
# Ports are published on this machine's loopback alone. Set LPSERVICE_API_KEYS before you publish one more widely.

x-service: &service
  build: .
  restart: unless-stopped
  # A callback on this machine is http://host.docker.internal:PORT. It must listen on an address that containers can reach.
  extra_hosts: ["host.docker.internal:host-gateway"]

x-access: &access
  LpService__ApiKeys: ${LPSERVICE_API_KEYS:-}
  LpService__AllowAnonymous: "true"
  LpService__TrustedHosts: ${LPSERVICE_TRUSTED_HOSTS:-localhost}
  LpService__Callbacks__AllowedHosts: ${LPSERVICE_CALLBACK_HOSTS:-host.docker.internal}

x-database: &database
  ConnectionStrings__Postgres: Host=postgres;Database=lpservice;Username=lpservice;Password=${POSTGRES_PASSWORD:-lpservice}

x-member: &member
  <<: *service
  profiles: [cluster]
  depends_on:
    postgres: {condition: service_healthy}

services:
  lpservice:
    <<: *service
    environment: *access
    ports: ["127.0.0.1:5080:8080"]
    volumes: ["data:/data"]

  api:
    <<: *member
    environment:
      <<: [*access, *database]
      LpService__Role: api
    ports: ["127.0.0.1:5081:8080"]

  worker:
    <<: *member
    environment:
      <<: [*access, *database]
      LpService__Role: worker

  # It publishes no port, so only the other containers can reach it.
  postgres:
    image: postgres:17
    profiles: [cluster]
    restart: unless-stopped
    environment:
      POSTGRES_USER: lpservice
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-lpservice}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=lpservice"]
      interval: 2s
      retries: 30

volumes:
  data:
  postgres:
