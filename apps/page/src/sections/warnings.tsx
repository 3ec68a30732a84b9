import { briefOf, type Finding } from '@kneepoint/wording';
import type { JSX } from 'preact';

/** Each shows its gist, and opens to the whole with its remedy. */
export function Warnings({ findings }: { findings: readonly Finding[] }): JSX.Element {
  return (
    <>
      {findings.map((each) => (
        <details class="warning" key={briefOf(each)}>
          <summary>{briefOf(each)}</summary>
          {each.message} {each.remedy}
        </details>
      ))}
    </>
  );
}
