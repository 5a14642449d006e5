# Reloads the services when a source is saved, and opens RabbitMQ's page at http://localhost:15672.
# Put RABBITMQ_PASSWORD in .env, then:
#   docker-compose -f docker-compose.yml -f docker-compose.dev.yml up --build

x-reloading: &reloading
  entrypoint: [node, --watch-path=dist, --watch-preserve-output, dist/cli/main.js]
  volumes: ['dist:/app/dist:ro,nocopy']
  depends_on: [compiler]

services:
  # Worker threads load built files, so one compiler builds for all the services.
  compiler:
    image: pagebell:local-compiler
    pull_policy: never
    build: { context: ., target: compiler }
    command: [node_modules/.bin/tsc, --watch, --noCheck, --preserveWatchOutput]
    init: true
    network_mode: none
    volumes:
      - dist:/app/dist
      - ./bot:/app/bot:ro
      - ./cli:/app/cli:ro
      - ./common:/app/common:ro
      - ./comparator:/app/comparator:ro
      - ./crawler:/app/crawler:ro
      - ./planner:/app/planner:ro

  bot: *reloading
  planner: *reloading
  crawler: *reloading
  browser: *reloading
  comparator: *reloading

  rabbitmq:
    image: rabbitmq:4.1.4-management
    environment:
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?The management page needs a password of your own in .env, such as one from openssl rand -hex 16}
    ports: ['127.0.0.1:${RABBITMQ_MANAGEMENT_PORT:-15672}:15672']
    # The password is only set on an empty volume, and the usual one may hold the default password.
    volumes: ['rabbitmq-dev:/var/lib/rabbitmq']
    # A port cannot be published from an internal network.
    networks: [broker, management]

networks:
  management: {}

volumes:
  dist: {}
  rabbitmq-dev: {}
