FROM node:24-bookworm-slim

RUN mkdir -p /app /data/media && chown -R node:node /app /data
USER node
WORKDIR /app

COPY --chown=node:node package.json package-lock.json .npmrc ./
RUN npm ci --omit=dev --no-audit --no-fund

COPY --chown=node:node . .
RUN node cli/bursar.mjs build

# The image holds no setting that is secret, and without Stripe keys the site listens on the container's loopback only.
ENV DATA_DIR=/data LOG_LEVEL=info
EXPOSE 3000
ENTRYPOINT ["node", "cli/bursar.mjs"]
CMD ["start"]
