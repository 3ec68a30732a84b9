import { provisioningFiles } from '@kneepoint/grafana';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

for (const [name, content] of Object.entries(provisioningFiles())) {
  const path = join(import.meta.dirname, '..', 'docker', 'grafana', name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}
