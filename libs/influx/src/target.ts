import { InputError } from '@kneepoint/trace';

export interface InfluxTarget {
  protocol: 'http' | 'https';
  host: string;
  port: number;
  /** Where a proxy serves InfluxDB under a path; otherwise empty. */
  path: string;
  database: string;
  username: string;
  password: string;
  /** The address without its credentials: the only form that may be shown. */
  label: string;
}

/** Reads URL/DATABASE. Errors never repeat the text, which may hold a password. */
export function parseInfluxTarget(text: string): InfluxTarget {
  try {
    const url = new URL(text);
    const protocol = url.protocol.slice(0, -1);
    const segments = url.pathname.split('/').filter((segment) => segment !== '');
    const database = decodeURIComponent(segments.pop() ?? '');
    // An @ past the host means that a slash in the password has been taken for the start of the path.
    const isPlain = url.search === '' && url.hash === '' && !url.pathname.includes('@');
    if ((protocol === 'http' || protocol === 'https') && database !== '' && isPlain) {
      return {
        protocol,
        host: url.hostname,
        port: Number(url.port || (protocol === 'https' ? 443 : 80)),
        path: segments.map((segment) => `/${segment}`).join(''),
        database,
        username: decodeURIComponent(url.username),
        password: decodeURIComponent(url.password),
        label: url.origin + url.pathname,
      };
    }
  } catch {
    // Reported below, without the parser's message, which quotes its input.
  }
  throw new InputError('must be URL/DATABASE, such as http://127.0.0.1:8086/kneepoint, with any password URL-encoded');
}
