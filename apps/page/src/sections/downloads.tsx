import type { Fit } from '@kneepoint/estimation';
import { seriesAsCsv, type Row } from '@kneepoint/page-data';
import { applyScenario, modelFileOf, type Scenario } from '@kneepoint/prediction';
import type { JSX } from 'preact';
import { isChanged } from '../what-if';

interface Props {
  system: string;
  rows: readonly Row[];
  fit: Fit | null | undefined;
  scenario: Scenario;
}

function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function Downloads({ system, rows, fit, scenario }: Props): JSX.Element {
  const stem = system.replace(/[^\p{L}\p{N}_-]+/gu, '-');
  const saveModel = (chosen: Fit, name: string): void =>
    download(name, 'application/json', `${JSON.stringify(modelFileOf(chosen), null, 2)}\n`);
  return (
    <section class="card">
      <h2>Download</h2>
      <p class="hint">
        A model file works with "kneepoint solve", "predict" and "simulate". Times in the series are in seconds.
      </p>
      <p class="buttons">
        {fit && <button onClick={() => saveModel(fit, `${stem}.json`)}>Model</button>}
        {fit && isChanged(scenario) && (
          <button onClick={() => saveModel(applyScenario(fit, scenario), `${stem}-what-if.json`)}>
            Model with the what-if
          </button>
        )}
        <button onClick={() => download(`${stem}.csv`, 'text/csv', seriesAsCsv(system, rows))}>Series as CSV</button>
      </p>
    </section>
  );
}
