/** Names for stations and classes, from OpenTelemetry's semantic conventions and OpenTracing's before them. */
import { isUsualPath } from '@kneepoint/housekeeping';
import { OUTSIDE, TERMINAL } from '@kneepoint/trace';
import { firstOf, type Attributes } from './attributes';
import { NAMES } from './conventions';

const LONGEST_NAME = 200;
const LOOPBACK = /^(?:localhost|127\.[\d.]+|\[?::1\]?|\/.*)$/;
const CONTAINER_ID = /^[\da-f]{12}$/;
const BARE_METHOD = /^(?:HTTP )?(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/;
const IDENTIFIER_SEGMENT = /\/(?!v\d+(?:\/|$))(?=[^/]*[\d@%])[^/]+/g;
const URL_ORIGIN = /\b[a-z]{2,10}:\/\/[^/\s]*/i;

export function cleanName(text: string): string {
  return text.slice(0, LONGEST_NAME).trim().normalize();
}

export function stationName(text: string): string {
  const name = cleanName(text);
  return name === TERMINAL ? `${name} service` : name;
}

export function databaseOf(attributes: Attributes): string | undefined {
  return firstOf(attributes, ...NAMES.database)?.toLowerCase();
}

export function calleeOf(attributes: Attributes): string | undefined {
  const declared = firstOf(attributes, ...NAMES.peerService);
  if (declared) return declared;
  const { host, port } = addressOf(attributes);
  const product = databaseOf(attributes) ?? firstOf(attributes, ...NAMES.broker);
  // Two databases of one make are two stations. A broker's host is left out, since a client talks to all of them.
  if (product)
    return databaseOf(attributes) && host && host !== product && !LOOPBACK.test(host) ? `${product}@${host}` : product;
  if (host) return port ? `${host}:${port}` : host;
  const other = rpcServiceOf(attributes) ?? firstOf(attributes, 'upstream_cluster', 'peer.address');
  return other?.replace(/^.*@/, '');
}

/** It used to have an attribute of its own, and now begins the method's name. */
function rpcServiceOf(attributes: Attributes): string | undefined {
  const [, inMethod] = /^\/?([^/]+)\//.exec(firstOf(attributes, 'rpc.method') ?? '') ?? [];
  return firstOf(attributes, 'rpc.service') ?? inMethod;
}

export function hostOf(attributes: Attributes): string | undefined {
  const host = firstOf(attributes, 'k8s.node.name', 'host.name', 'hostname');
  // A container's own name for itself is its id, which says nothing of the host.
  return host && !CONTAINER_ID.test(host) ? cleanName(host) : undefined;
}

/** Nothing for a database on its caller's own host. Whatever else answers with no spans is outside the system. */
export function calleeHostOf(attributes: Attributes): string | undefined {
  if (databaseOf(attributes) === undefined) return OUTSIDE;
  const { host } = addressOf(attributes);
  return host && !LOOPBACK.test(host) ? cleanName(host) : undefined;
}

function addressOf(attributes: Attributes): { host: string | undefined; port: string | undefined } {
  const host = firstOf(attributes, ...NAMES.host);
  const url = host ? undefined : urlOf(attributes);
  if (url?.hostname) return { host: url.hostname, port: url.port };
  return {
    host: host ?? firstOf(attributes, ...NAMES.address),
    port: firstOf(attributes, ...NAMES.port),
  };
}

function urlOf(attributes: Attributes): URL | undefined {
  const authority = firstOf(attributes, 'http.host');
  const text = firstOf(attributes, ...NAMES.url) ?? (authority && `http://${authority}`);
  return text && URL.canParse(text) ? new URL(text) : undefined;
}

export function pathOf(attributes: Attributes): string | undefined {
  return firstOf(attributes, ...NAMES.path) ?? urlOf(attributes)?.pathname;
}

export function operationOf(name: string, attributes: Attributes): string {
  const route = firstOf(attributes, ...NAMES.route);
  const method = firstOf(attributes, ...NAMES.method);
  if (route) return cleanName(method ? `${method} ${route}` : route);
  const start = BARE_METHOD.test(name) ? startOfPath(attributes) : undefined;
  const operation = cleanName(start ? `${name} ${start}` : name);
  if (!operation.includes('/')) return operation || 'unnamed';
  return foldedRoute(operation);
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
  const path = firstOf(attributes, ...NAMES.path) ?? '';
  const start = /^\/[^/?#]*/.exec(path)?.[0];
  // Cut short, /health/records would pass for a health check.
  return start && isUsualPath(start) && !isUsualPath(path) ? `${start}/*` : start;
}
