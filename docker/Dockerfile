# Build from the repository's root: docker build --file docker/Dockerfile .
FROM node:26.15.1-trixie-slim AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts
COPY . .
RUN npm run build

# The bundle holds every dependency, so nothing else is installed.
FROM node:26.15.1-trixie-slim
WORKDIR /kneepoint
COPY --from=build /source/dist dist
COPY examples examples
RUN ln -s /kneepoint/dist/kneepoint.cjs /usr/local/bin/kneepoint
USER node
ENTRYPOINT ["kneepoint"]
CMD ["--help"]
