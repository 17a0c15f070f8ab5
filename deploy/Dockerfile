# One image for the API and the workers. From the root of a checkout:
#   docker build -f deploy/Dockerfile -t ritz .
# This stage has a C compiler, for the library in exported FMUs.
FROM node:24-bookworm AS build
WORKDIR /src
COPY . .
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
RUN npm run build

FROM node:24-bookworm-slim AS dependencies
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --workspaces=false --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
ENV NODE_ENV=production
WORKDIR /opt/ritz
COPY package.json LICENSE ./
COPY --from=dependencies /src/node_modules node_modules
COPY --from=build /src/dist dist
# The user "node", by number so that Kubernetes can tell that it is not root.
USER 1000:1000
# The embedded mode keeps its data here. The distributed mode writes no file.
WORKDIR /home/node
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["node", "-e", "fetch('http://127.0.0.1:8080/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["node", "/opt/ritz/dist/lib/ritz.js"]
CMD ["serve", "--host", "0.0.0.0"]
