# Put TELEGRAM_BOT_TOKEN in .env, then: docker-compose up -d --scale crawler=4
# No port is published. An empty setting counts as unset, so it takes its default.

x-service: &service
  image: pagebell:local
  # It is on no registry. Compose 1 ignores this line, and relies on the order of depends_on.
  pull_policy: never
  restart: unless-stopped
  init: true
  stop_grace_period: 15s
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  logging: &logging
    driver: json-file
    options: { max-size: 10m, max-file: '3' }

x-broker: &broker
  AMQP_URL: amqp://pagebell@rabbitmq
  RABBITMQ_PASSWORD: ${RABBITMQ_PASSWORD:-pagebell}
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
  # Only the bot builds the image, because Compose 2 can fail when several services build one tag.
  # The others depend on the bot, so that the image is built before Compose looks for theirs.
  bot:
    <<: *service
    # Older Docker engines build every stage up to the target, so this stage is not the Dockerfile's last.
    build: { context: ., target: runtime }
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
      PROXIES: ${PROXIES:-}
      REGIONS: ${REGIONS:-}
      SECRET_KEY: ${SECRET_KEY:-}
      # No port is published. docs/web.md shows how.
      WEB_PORT: ${WEB_PORT:-}
      WEB_HOST: 0.0.0.0
      PUBLIC_URL: ${PUBLIC_URL:-}
      LLM_URL: ${LLM_URL:-}
      LLM_MODEL: ${LLM_MODEL:-}
      LLM_API_KEY: ${LLM_API_KEY:-}
      LLM_DAILY_TOKENS: ${LLM_DAILY_TOKENS:-}
      LLM_TIMEOUT: ${LLM_TIMEOUT:-}
    # Holds the key to users' saved headers, unless SECRET_KEY is set.
    volumes: ['bot:/data']
    networks: [default, broker, database]
    depends_on: [rabbitmq, mongodb]

  planner:
    <<: *service
    command: [planner]
    environment:
      <<: [*broker, *database]
      HOST_DELAY: ${HOST_DELAY:-}
      HOST_CONCURRENCY: ${HOST_CONCURRENCY:-}
      REGIONS: ${REGIONS:-}
    # The default network leads to the brokers of regions.
    networks: [default, broker, database]
    depends_on: [bot, rabbitmq, mongodb]

  # It handles untrusted pages, so it has no bot token and no access to the database.
  crawler: &crawler
    <<: *service
    command: [crawler]
    environment:
      <<: [*broker, *proxy]
      ALLOW_HOSTS: ${ALLOW_HOSTS:-}
      HOST_DELAY: ${HOST_DELAY:-}
      PROXIES: ${PROXIES:-}
      # Leave it unset here. docker-compose.region.yml runs a region.
      CRAWLER_REGION: ${CRAWLER_REGION:-}
      CRAWLER_LANES: ${CRAWLER_LANES:-}
      BROWSER_LANES: ${BROWSER_LANES:-}
    networks: [default, broker]
    depends_on: [bot, rabbitmq]

  # A crawler with Chromium: docker-compose --profile browser up -d
  browser:
    <<: *crawler
    profiles: [browser]
    image: pagebell:local-browser
    build: { context: ., target: browser }

  comparator:
    <<: *service
    command: [comparator]
    environment:
      <<: [*broker, *database]
      CONFIRM_DELAY: ${CONFIRM_DELAY:-}
      HISTORY_COUNT: ${HISTORY_COUNT:-}
      HISTORY_AGE: ${HISTORY_AGE:-}
    networks: [broker, database]
    depends_on: [bot, rabbitmq, mongodb]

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

  # It needs AVX or ARMv8.2-A. On a Raspberry Pi, run one process instead: see docs/installing.md.
  mongodb:
    # Later 8.0 releases refuse to start on some kernels from 6.19 on, and 7.0 cannot open this data.
    image: mongo:8.0.15
    environment:
      # The image sets 0, with which the allocator crashes mongod on Linux 6.19 to 7.0.13 (SERVER-121912).
      GLIBC_TUNABLES: glibc.pthread.rseq=1
    command:
      - mongod
      - --bind_ip_all
      - --quiet
      # Checks change pages all over the database. By default, those are written again and again
      # between checkpoints once they fill 5% of the cache.
      - --wiredTigerEngineConfigString=eviction_dirty_target=40,eviction_dirty_trigger=60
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
