import { firstClause } from '@kneepoint/wording';
import type { JSX } from 'preact';

/** Each shows its gist, and opens to the whole. */
export function Warnings({ texts }: { texts: readonly string[] }): JSX.Element {
  return (
    <>
      {texts.map((text) => (
        <details class="warning" key={firstClause(text)}>
          <summary>{firstClause(text)}</summary>
          {text}
        </details>
      ))}
    </>
  );
}
