import { InputError } from '@kneepoint/trace';
import { METRICS_PROBLEMS } from '@kneepoint/wording';

export interface PrometheusTarget {
  /** The address up to `/api`, without its credentials: the only form that may be shown. */
  label: string;
  authorization: string | undefined;
  /** What must be taken out of anything that the server says. */
  secrets: string[];
  /** The authority to trust in place of the system's. */
  ca: string | Buffer | undefined;
}

export interface Access {
  token?: string | undefined;
  ca?: string | Buffer | undefined;
}

/** Whether it is meant for a server, well formed or not. It must then never be quoted, as it may hold a password. */
export function isAddress(text: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\/|^[\w.-]+:\d+(?:\/|$)|^[^/\\]+:[^/\\]*@/i.test(text);
}

export function parseTarget(text: string, { token, ca }: Access = {}): PrometheusTarget {
  const { label, username, password } = parseAddress(text);
  const hasBasic = username !== '' || password !== '';
  if (hasBasic && token) throw new InputError(METRICS_PROBLEMS.twoCredentials());
  if (hasBasic) {
    const encoded = Buffer.from(`${username}:${password}`).toString('base64');
    // Some services take a key as the user's name, with no password.
    return { label, authorization: `Basic ${encoded}`, secrets: [encoded, password || username], ca };
  }
  const bearer = token?.trim();
  return { label, authorization: bearer ? `Bearer ${bearer}` : undefined, secrets: bearer ? [bearer] : [], ca };
}

export function withoutSecrets(text: string, { secrets }: PrometheusTarget): string {
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
}

function parseAddress(text: string): { label: string; username: string; password: string } {
  try {
    const url = new URL(text);
    // An @ past the host means that a slash in the password has been taken for the start of the path.
    const isPlain = url.search === '' && url.hash === '' && !url.pathname.includes('@');
    if (/^https?:$/.test(url.protocol) && isPlain) {
      const prefix = url.pathname.replace(/\/+$/, '').replace(/\/(?:api\/v1(?:\/query(?:_range)?)?|graph|query)$/, '');
      const username = decodeURIComponent(url.username);
      return { label: url.origin + prefix, username, password: decodeURIComponent(url.password) };
    }
  } catch {
    // Reported below, without the parser's message, which quotes its input.
  }
  throw new InputError(METRICS_PROBLEMS.badAddress());
}
