# Put TELEGRAM_BOT_TOKEN in .env, then: docker-compose up -d --scale crawler=4
# No port is published. An empty setting counts as unset, so it takes its default.

x-service: &service
  image: pagebell:local
  restart: unless-stopped
  init: true
  stop_grace_period: 15s
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  logging: &logging
    driver: json-file
    options: { max-size: 10m, max-file: '3' }

x-broker: &broker
  AMQP_URL: amqp://pagebell:${RABBITMQ_PASSWORD:-pagebell}@rabbitmq
  AMQP_PREFIX: ${AMQP_PREFIX:-}
  RETRY_DELAYS: ${RETRY_DELAYS:-}
  LOG_LEVEL: ${LOG_LEVEL:-}

x-proxy: &proxy
  HTTP_PROXY: ${HTTP_PROXY:-}
  HTTPS_PROXY: ${HTTPS_PROXY:-}
  NO_PROXY: ${NO_PROXY:-}

x-database: &database
  MONGODB_URL: mongodb://mongodb/pagebell

services:
  bot:
    <<: *service
    # Older Docker engines build every stage up to the target, so this stage is not the Dockerfile's last.
    build: &build { context: ., target: runtime }
    command: [bot]
    environment:
      <<: [*broker, *database, *proxy]
      TELEGRAM_BOT_TOKEN: ${TELEGRAM_BOT_TOKEN:?Get a token from @BotFather and put it in .env}
      TELEGRAM_API_ROOT: ${TELEGRAM_API_ROOT:-}
      TELEGRAM_WEBHOOK_URL: ${TELEGRAM_WEBHOOK_URL:-}
      TELEGRAM_WEBHOOK_PORT: ${TELEGRAM_WEBHOOK_PORT:-}
      TELEGRAM_WEBHOOK_SECRET: ${TELEGRAM_WEBHOOK_SECRET:-}
      DEFAULT_INTERVAL: ${DEFAULT_INTERVAL:-}
      MIN_INTERVAL: ${MIN_INTERVAL:-}
      ALLOW_HOSTS: ${ALLOW_HOSTS:-}
      ALLOWED_USERS: ${ALLOWED_USERS:-}
      ADMIN_USERS: ${ADMIN_USERS:-}
      MAX_WATCHES_PER_CHAT: ${MAX_WATCHES_PER_CHAT:-}
      SECRET_KEY: ${SECRET_KEY:-}
    # Holds the key to users' saved headers, unless SECRET_KEY is set.
    volumes: ['bot:/data']
    networks: [default, broker, database]
    depends_on: [rabbitmq, mongodb]

  planner:
    <<: *service
    build: *build
    command: [planner]
    environment:
      <<: [*broker, *database]
      HOST_DELAY: ${HOST_DELAY:-}
      HOST_CONCURRENCY: ${HOST_CONCURRENCY:-}
    networks: [broker, database]
    depends_on: [rabbitmq, mongodb]

  # It handles untrusted pages, so it has no bot token and no access to the database.
  crawler: &crawler
    <<: *service
    build: *build
    command: [crawler]
    environment:
      <<: [*broker, *proxy]
      ALLOW_HOSTS: ${ALLOW_HOSTS:-}
      HOST_DELAY: ${HOST_DELAY:-}
      CRAWLER_LANES: ${CRAWLER_LANES:-}
      BROWSER_LANES: ${BROWSER_LANES:-}
    networks: [default, broker]
    depends_on: [rabbitmq]

  # A crawler with Chromium: docker-compose --profile browser up -d
  browser:
    <<: *crawler
    profiles: [browser]
    image: pagebell:local-browser
    build: { context: ., target: browser }

  comparator:
    <<: *service
    build: *build
    command: [comparator]
    environment:
      <<: [*broker, *database]
      CONFIRM_DELAY: ${CONFIRM_DELAY:-}
      HISTORY_COUNT: ${HISTORY_COUNT:-}
      HISTORY_AGE: ${HISTORY_AGE:-}
    networks: [broker, database]
    depends_on: [rabbitmq, mongodb]

  rabbitmq:
    image: rabbitmq:4.1.4
    # RabbitMQ files its data under the host name.
    hostname: rabbitmq
    restart: unless-stopped
    logging: *logging
    environment:
      RABBITMQ_DEFAULT_USER: pagebell
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:-pagebell}
    volumes: ['rabbitmq:/var/lib/rabbitmq']
    networks: [broker]
    healthcheck:
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/5672']
      interval: 15s
      timeout: 5s
      start_period: 60s

  mongodb:
    image: mongo:8.0.15
    command: [mongod, --bind_ip_all, --quiet]
    restart: unless-stopped
    logging: *logging
    volumes: ['mongodb:/data/db', 'mongodb-config:/data/configdb']
    networks: [database]
    healthcheck:
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/27017']
      interval: 15s
      timeout: 5s
      start_period: 60s

networks:
  default: {}
  broker: { internal: true }
  database: { internal: true }

volumes:
  bot: {}
  rabbitmq: {}
  mongodb: {}
  mongodb-config: {}
