/** Names for stations and classes, from OpenTelemetry's semantic conventions and OpenTracing's before them. */
import { isUsualPath } from '@kneepoint/housekeeping';
import { OUTSIDE, TERMINAL, remembered } from '@kneepoint/trace';
import type { Attributes } from './attributes';
import { TOPICS } from './topics';

const LONGEST_NAME = 200;
const LOOPBACK = /^(?:localhost|127\.[\d.]+|\[?::1\]?|\/.*)$/;
const CONTAINER_ID = /^[\da-f]{12}$/;
const BARE_METHOD = /^(?:HTTP )?(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/;
const IDENTIFIER_SEGMENT = /\/(?!v\d+(?:\/|$))(?=[^/]*[\d@%])[^/]+/g;
const URL_ORIGIN = /\b[a-z]{2,10}:\/\/[^/\s]*/i;
const ORIGIN_AND_SLASH = /^https?:\/\/[\w.:-]+\//;

interface Address {
  host: string | undefined;
  port: string | undefined;
}

interface Callee {
  name: string | undefined;
  /** Nothing for a database on its caller's own host. */
  host: string | undefined;
}

export const cleanName = remembered((text) => text.slice(0, LONGEST_NAME).trim().normalize());

const isLoopback = remembered((host) => LOOPBACK.test(host));

/** A container's own name for itself is its id, which says nothing of the host. */
const isContainerId = remembered((host) => CONTAINER_ID.test(host));

const isBareMethod = remembered((name) => BARE_METHOD.test(name));

const operationNamed = remembered((name) => {
  const operation = cleanName(name);
  return operation.includes('/') ? foldedRoute(operation) : operation || 'unnamed';
});

const addressInUrl = remembered((text): Address => {
  const url = parseUrl(text);
  return { host: url?.hostname, port: url?.port };
});

export function stationName(text: string): string {
  const name = cleanName(text);
  return name === TERMINAL ? `${name} service` : name;
}

export function databaseOf(attributes: Attributes): string | undefined {
  return attributes.get(TOPICS.database)?.toLowerCase();
}

/** What a call reaches. `database` is its product, if it is one. */
export function calleeOf(attributes: Attributes, database: string | undefined): Callee {
  const address = addressOf(attributes);
  const { host } = address;
  const name = attributes.get(TOPICS.peerService) ?? nameOfCallee(attributes, address, database);
  // Whatever else answers with no spans is outside the system.
  if (database === undefined) return { name, host: OUTSIDE };
  return { name, host: host && !isLoopback(host) ? cleanName(host) : undefined };
}

function nameOfCallee(
  attributes: Attributes,
  { host, port }: Address,
  database: string | undefined,
): string | undefined {
  const product = database ?? attributes.get(TOPICS.broker);
  // Two databases of one make are two stations. A broker's host is left out, since a client talks to all of them.
  if (product) return database && host && host !== product && !isLoopback(host) ? `${product}@${host}` : product;
  if (host) return port ? `${host}:${port}` : host;
  const other = rpcServiceOf(attributes) ?? attributes.get(TOPICS.otherPeer);
  return other?.replace(/^.*@/, '');
}

/** It used to have an attribute of its own, and now begins the method's name. */
function rpcServiceOf(attributes: Attributes): string | undefined {
  const [, inMethod] = /^\/?([^/]+)\//.exec(attributes.get(TOPICS.rpcMethod) ?? '') ?? [];
  return attributes.get(TOPICS.rpcService) ?? inMethod;
}

export function hostOf(attributes: Attributes): string | undefined {
  const host = attributes.get(TOPICS.ownHost);
  return host && !isContainerId(host) ? cleanName(host) : undefined;
}

function addressOf(attributes: Attributes): Address {
  const host = attributes.get(TOPICS.host);
  const url = host ? undefined : urlOf(attributes);
  // The rest of a URL differs from call to call.
  const inUrl = url ? addressInUrl(ORIGIN_AND_SLASH.exec(url)?.[0] ?? url) : undefined;
  if (inUrl?.host) return inUrl;
  return {
    host: host ?? attributes.get(TOPICS.address),
    port: attributes.get(TOPICS.port),
  };
}

function urlOf(attributes: Attributes): string | undefined {
  const authority = attributes.get(TOPICS.authority);
  return attributes.get(TOPICS.url) ?? (authority && `http://${authority}`);
}

function parseUrl(text: string | undefined): URL | undefined {
  if (!text?.includes(':')) return undefined;
  return URL.parse(text) ?? undefined;
}

export function pathOf(attributes: Attributes): string | undefined {
  return attributes.get(TOPICS.path) ?? parseUrl(urlOf(attributes))?.pathname;
}

export function operationOf(name: string, attributes: Attributes): string {
  const route = attributes.get(TOPICS.route);
  const method = route && attributes.get(TOPICS.method);
  if (route) return cleanName(method ? `${method} ${route}` : route);
  const start = isBareMethod(name) ? startOfPath(attributes) : undefined;
  return operationNamed(start ? `${name} ${start}` : name);
}

/** Without its host and its query, and with a star for each part of its path that looks like an id. */
export function foldedRoute(url: string): string {
  return (
    url
      .replace(URL_ORIGIN, '')
      .replace(/[?#;].*/s, '')
      .replace(IDENTIFIER_SEGMENT, '/*')
      .trim() || '/'
  );
}

/** With no route, only a path's first segment is likely to be shared by many requests. */
function startOfPath(attributes: Attributes): string | undefined {
  const path = attributes.get(TOPICS.path) ?? '';
  const start = /^\/[^/?#]*/.exec(path)?.[0];
  // Cut short, /health/records would pass for a health check.
  return start && isUsualPath(start) && !isUsualPath(path) ? `${start}/*` : start;
}
