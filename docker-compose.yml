# A server and one agent. docs/install.md says how to start them; secrets come from .env and have no default.
services:
  server:
    build:
      context: .
      dockerfile: deploy/docker/server.Dockerfile
    environment:
      PMTU_JOIN_TOKEN: "${PMTU_JOIN_TOKEN:?put a random value in .env, such as the output of openssl rand -hex 32}"
      PMTU_ADMIN_TOKEN: ${PMTU_ADMIN_TOKEN:-}
      PMTU_PUBLIC_URL: ${PMTU_PUBLIC_URL:-http://localhost:5080}
      PMTU_DATABASE: ${PMTU_DATABASE:-}
    ports:
      - 127.0.0.1:5080:5080
    volumes:
      - server-data:/var/lib/pmtu-server
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    healthcheck:
      test: [CMD, curl, -fsS, --noproxy, "*", "http://127.0.0.1:5080/healthz"]
      interval: 10s
      start_period: 60s
    stop_grace_period: 40s
    restart: unless-stopped

  agent:
    build:
      context: .
      dockerfile: deploy/docker/agent.Dockerfile
    # On a bridge, it would measure the container's path, with the bridge's MTU and one more hop.
    network_mode: host
    environment:
      PMTU_SERVER: http://127.0.0.1:5080
      PMTU_TOKEN: ${PMTU_JOIN_TOKEN}
      PMTU_LABEL: ${PMTU_LABEL:-}
    volumes:
      - agent-state:/var/lib/pmtu-agent
    read_only: true
    cap_drop: [ALL]
    cap_add: [NET_RAW]
    healthcheck:
      test: [CMD, env, -i, /opt/pmtu-agent/pmtu-agent, probe, 127.0.0.1]
      interval: 30s
    depends_on:
      server:
        condition: service_healthy
    restart: unless-stopped

  postgres:
    profiles: [postgres]
    image: postgres:17
    environment:
      POSTGRES_USER: pmtu
      POSTGRES_DB: pmtu
      # Compose would demand a required variable even with the profile off. The image refuses an empty password.
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    volumes:
      - postgres-data:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, pmtu]
      interval: 10s
    restart: unless-stopped

volumes:
  server-data:
  agent-state:
  postgres-data:
