import type { Standing, View } from '@kneepoint/page-data';
import { counted, formatInstant } from '@kneepoint/wording';
import type { JSX } from 'preact';

export function Notes({ view: { basis, extent }, standing }: { view: View; standing: Standing }): JSX.Element {
  // With a model, the others stand beside their figures.
  const notes = basis.notes.filter(({ about }, index) => (basis.fit ? about === 'aside' : index > 0));
  return (
    <section class="card">
      <h2>Notes</h2>
      <ul>
        <li>
          The figures rest on {counted(extent.interactions, 'interaction')}, from {formatInstant(extent.start)} to{' '}
          {formatInstant(extent.end)}.
        </li>
        <li>The saturation point is the knee of the curve, not a safe load: response is already well up there.</li>
        {[...notes.map(({ text }) => text), ...standing.notes].map((text) => (
          <li>{text}</li>
        ))}
      </ul>
    </section>
  );
}
