/** What a series' labels say of where it is from, by the conventions of Prometheus, Kubernetes and OpenTelemetry. */
import type { Labels } from '@kneepoint/trace';
import type { Series } from '../series/series';

const SERVICE_LABELS = ['service_name', 'application', 'app', 'app_kubernetes_io_name', 'service', 'job'];
const POD_LABELS = ['pod', 'k8s_pod_name', 'kubernetes_pod_name'];
const NAMESPACE_LABELS = ['namespace', 'k8s_namespace_name', 'kubernetes_namespace'];
const NODE_LABELS = ['node', 'k8s_node_name', 'kubernetes_node', 'nodename', 'host_name', 'hostname', 'host'];
const STATUS_LABELS = ['status', 'http_response_status_code', 'http_status_code', 'status_code', 'code'];
/** What a Deployment, a DaemonSet or a StatefulSet adds to its pods' names. */
const POD_SUFFIX = /(?:-[a-z\d]{6,10})?-[a-z\d]{5}$|-\d+$/;
const LONGEST_NAME = 200;

function firstOf(labels: Labels, names: readonly string[]): string | undefined {
  for (const name of names) {
    const value = Object.hasOwn(labels, name) ? labels[name]?.slice(0, LONGEST_NAME).trim().normalize() : undefined;
    if (value) return value;
  }
  return undefined;
}

export function serviceOf({ definition, labels }: Series): string | undefined {
  return definition.service ?? firstOf(labels, SERVICE_LABELS);
}

/** The same name in another namespace or cluster is another service. */
export function scopeOf({ labels }: Series): string {
  return [firstOf(labels, ['cluster']), firstOf(labels, NAMESPACE_LABELS)].filter(Boolean).join('/');
}

export function podOf({ labels }: Series): string | undefined {
  return firstOf(labels, POD_LABELS);
}

export function replicaOf(series: Series): string {
  return podOf(series) ?? firstOf(series.labels, ['service_instance_id', 'instance']) ?? '';
}

export function instanceOf({ labels }: Series): string {
  return firstOf(labels, ['instance', ...NODE_LABELS]) ?? 'localhost';
}

/** The names by which its host may be known, best first. */
export function hostNamesOf({ labels }: Series): string[] {
  const address = firstOf(labels, ['instance'])?.replace(/^([^:]*|\[.*\]):\d+$/, '$1');
  const names = [firstOf(labels, NODE_LABELS), address].filter((name) => name !== undefined);
  return names.map((name) => (name === 'localhost' || name === '[::1]' ? '127.0.0.1' : name));
}

/** Kubernetes names a container by `container`, and Docker by `name`. A series with neither is a sum of others. */
export function containerOf(series: Series): string | undefined {
  const labels = podOf(series) ? ['container'] : ['container', 'container_label_com_docker_compose_service', 'name'];
  return firstOf(series.labels, labels);
}

export function workloadOf(pod: string): string {
  return pod.replace(POD_SUFFIX, '');
}

/** Of the class, pool, process or disk. */
export function nameOf({ definition, labels }: Series): string {
  const { name, nameFrom = definition.measures.startsWith('disk-') ? ['device'] : [] } = definition;
  return name ?? nameFrom.flatMap((label) => firstOf(labels, [label]) ?? []).join(' ');
}

export function isFailure({ labels }: Series): boolean {
  return /^(?:5\d\d|5xx|STATUS_CODE_ERROR)$/.test(firstOf(labels, STATUS_LABELS) ?? '');
}
