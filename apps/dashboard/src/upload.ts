import { InputError } from '@kneepoint/trace';
import { mkdtemp, open, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from './refusal';

export interface Upload {
  /** Where it is for the moment, and what the user calls it. */
  path: string;
  name: string;
  /** As typed on the page. */
  tasks: string;
  window: string;
}

/** Adds a file's systems to the page, and returns their names. */
export type ReadUpload = (upload: Upload) => Promise<string[]>;

export async function receiveUpload(
  request: IncomingMessage,
  query: URLSearchParams,
  limit: number,
  read: ReadUpload,
): Promise<string[]> {
  const tooLarge = new Refusal(
    413,
    `The file is over ${Number((limit / 2 ** 20).toPrecision(3))} MB. Compress it with gzip, name it on the command line, or raise --upload-limit.`,
  );
  if (Number(request.headers['content-length']) > limit) throw tooLarge;
  const folder = await mkdtemp(join(tmpdir(), 'kneepoint-upload-'));
  // The user's name for it never touches the file system.
  const [path, name] = [join(folder, 'upload'), query.get('name')?.slice(0, 200) || 'upload'];
  try {
    const file = await open(path, 'w');
    try {
      let size = 0;
      for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > limit) throw tooLarge;
        await file.appendFile(chunk);
      }
    } finally {
      await file.close();
    }
    return await read({ path, name, tasks: query.get('tasks') ?? '', window: query.get('window') ?? '' });
  } catch (error) {
    throw error instanceof InputError ? new Refusal(422, error.message.split(path).join(name)) : error;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
