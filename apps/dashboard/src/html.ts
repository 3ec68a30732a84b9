/** The page as one document. Its policy lets only its own script run, and a report reach nothing at all. */
import type { Snapshot } from '@kneepoint/page-data';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

/** `assets` is the folder into which the page was built. With a snapshot, the result is a report. */
export function renderPage(assets: string, snapshot?: Snapshot): string {
  const [script = '', style = ''] = ['page.js', 'page.css'].map((name) => readFileSync(join(assets, name), 'utf8'));
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    ...(snapshot ? [] : ["connect-src 'self'"]),
  ];
  // As base64, no name in the data can close the element.
  const data = snapshot
    ? `<script id="snapshot" type="text/plain">${gzipSync(JSON.stringify(snapshot)).toString('base64')}</script>`
    : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<title>Kneepoint</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page draws its charts with JavaScript. Turn that on, or use "kneepoint replay" for the same figures as text.</noscript>
<div id="root"></div>
${data}
<script>${script}</script>
</body>
</html>
`;
}
