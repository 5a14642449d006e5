# A region on a machine of its own: one crawler and its broker. docs/regions.md has the steps.
# docker-compose -f docker-compose.region.yml up -d

x-logging: &logging
  driver: json-file
  options: { max-size: 10m, max-file: '3' }

services:
  crawler:
    image: pagebell:local-region
    pull_policy: never
    # REGION_IMAGE=browser adds Chromium.
    build: { context: ., target: '${REGION_IMAGE:-runtime}' }
    command: [crawler]
    restart: unless-stopped
    init: true
    stop_grace_period: 15s
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    logging: *logging
    environment:
      CRAWLER_REGION: ${CRAWLER_REGION:?Put the name of this region in .env}
      AMQP_URL: amqp://pagebell@rabbitmq
      RABBITMQ_PASSWORD: ${RABBITMQ_PASSWORD:?Put a new password for this broker in .env}
      AMQP_PREFIX: ${AMQP_PREFIX:-}
      RETRY_DELAYS: ${RETRY_DELAYS:-}
      LOG_LEVEL: ${LOG_LEVEL:-}
      HTTP_PROXY: ${HTTP_PROXY:-}
      HTTPS_PROXY: ${HTTPS_PROXY:-}
      NO_PROXY: ${NO_PROXY:-}
      ALLOW_HOSTS: ${ALLOW_HOSTS:-}
      HOST_DELAY: ${HOST_DELAY:-}
      CRAWLER_LANES: ${CRAWLER_LANES:-}
      BROWSER_LANES: ${BROWSER_LANES:-}
    depends_on: [rabbitmq]

  rabbitmq:
    image: rabbitmq:4.1.4
    # RabbitMQ files its data under the host name.
    hostname: rabbitmq
    restart: unless-stopped
    logging: *logging
    environment:
      RABBITMQ_DEFAULT_USER: pagebell
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?Put a new password for this broker in .env}
    # The port has no TLS, so it is published on one private address only.
    ports: ['${REGION_ADDRESS:?Put the VPN address of this machine in .env}:5672:5672']
    volumes: ['region-rabbitmq:/var/lib/rabbitmq']

volumes:
  region-rabbitmq: {}
