import { levelOf, type Fit } from '@kneepoint/estimation';
import { PERCENTILES } from '@kneepoint/planning';
import { limitOf, measureOf, type Outcome, type Scenario } from '@kneepoint/prediction';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { LOAD_LABELS, timeUnitFor } from '../charts/units';
import { isChanged, withSetting, type WhatIf } from '../what-if';

interface Props {
  fit: Fit;
  now: Outcome;
  whatIf: WhatIf;
  onChange: (whatIf: WhatIf) => void;
}

const short = (value: number): number => Number(value.toPrecision(3));

/** A power of ten that gives a slider a hundred steps or more. */
const stepFor = (most: number): number => 10 ** Math.floor(Math.log10(most / 100));

export function Controls({ fit, now, whatIf, onChange }: Props): JSX.Element {
  const { scenario, target } = whatIf;
  const change = (more: Scenario): void => onChange({ target, scenario: { ...scenario, ...more } });
  const [measure, load] = [measureOf(now), levelOf(now) ?? 1];
  const mostLoad = Math.max(3 * (limitOf(now) ?? 0), 3 * load);
  const [picked, pick] = useState<string>();
  const station = now.stations.find(({ name }) => name === (picked ?? now.saturation.bottleneck)) ?? now.stations[0];
  const thinkTime = now.thinkTime ?? fit.model.classes?.find((each) => each.thinkTime)?.thinkTime;
  const [thinkUnit, targetUnit] = [timeUnitFor(thinkTime || 1), timeUnitFor(10 * (now.responseTime ?? 1))];
  const [mostThinking, mostTarget] = [
    4 * (thinkTime || 1) * thinkUnit.scale,
    20 * (now.responseTime ?? 1) * targetUnit.scale,
  ];

  return (
    <form class="controls" onSubmit={(event) => event.preventDefault()}>
      <Slider
        label={LOAD_LABELS[measure]}
        value={scenario[measure] ?? short(load)}
        most={mostLoad}
        step={measure === 'users' ? 1 : stepFor(mostLoad)}
        onInput={(value) => change({ [measure]: value })}
      />
      {thinkTime !== undefined && (
        <Slider
          label={`Think time (${thinkUnit.name})`}
          value={short((scenario.thinkTime ?? thinkTime) * thinkUnit.scale)}
          least={0}
          most={mostThinking}
          step={stepFor(mostThinking)}
          onInput={(value) => change({ thinkTime: value === undefined ? value : value / thinkUnit.scale })}
        />
      )}
      {station && (
        <>
          <label class="field">
            <span>Station</span>
            <select value={station.name} onChange={({ currentTarget }) => pick(currentTarget.value)}>
              {now.stations.map(({ name }) => (
                <option value={name}>
                  {name}
                  {scenario.servers?.has(name) || scenario.speed?.has(name) ? ' (changed)' : ''}
                </option>
              ))}
            </select>
          </label>
          {station.servers !== 'infinite' && (
            <Slider
              label="Servers"
              value={Number(scenario.servers?.get(station.name) ?? station.servers)}
              most={Math.max(8, 4 * station.servers)}
              step={1}
              onInput={(value) =>
                change({
                  servers: withSetting(
                    scenario.servers,
                    station.name,
                    value === undefined ? station.servers : Math.round(value),
                    station.servers,
                  ),
                })
              }
            />
          )}
          <Slider
            label="Speed (×)"
            value={scenario.speed?.get(station.name) ?? 1}
            most={4}
            step={0.05}
            onInput={(value = 1) => change({ speed: withSetting(scenario.speed, station.name, value, 1) })}
          />
        </>
      )}
      <Slider
        label={`Response target (${targetUnit.name})`}
        value={target && short(target.seconds * targetUnit.scale)}
        most={mostTarget}
        step={stepFor(mostTarget)}
        onInput={(value) =>
          onChange({ scenario, target: value ? { ...target, seconds: value / targetUnit.scale } : undefined })
        }
      />
      <label class="field">
        <span>Target is for</span>
        <select
          disabled={!target}
          value={target?.percentile ?? ''}
          onChange={({ currentTarget }) =>
            onChange({
              scenario,
              target: target && {
                ...target,
                percentile: PERCENTILES.find((each) => String(each) === currentTarget.value),
              },
            })
          }
        >
          <option value="">the mean</option>
          {PERCENTILES.map((each) => (
            <option value={each}>the {each}th percentile</option>
          ))}
        </select>
      </label>
      <button type="button" disabled={!isChanged(scenario) && !target} onClick={() => onChange({ scenario: {} })}>
        Reset
      </button>
    </form>
  );
}

interface SliderProps {
  label: string;
  value: number | undefined;
  /** One step, unless given. A typed number may pass `most`. */
  least?: number;
  most: number;
  step: number;
  /** Told of nothing when the field is emptied. */
  onInput: (value: number | undefined) => void;
}

function Slider({ label, value, most, step, least = step, onInput }: SliderProps): JSX.Element {
  // What is being typed stays as typed, though "0." is not yet a number that the model takes.
  const [typing, setTyping] = useState<string>();
  const type = (text: string): void => {
    setTyping(text);
    if (text === '') onInput(undefined);
    else if (Number(text) >= Math.min(least, step < 1 ? 1e-9 : least)) onInput(Number(text));
  };
  return (
    <div class="field">
      <span aria-hidden="true">{label}</span>
      <input
        type="range"
        aria-label={label}
        min={least}
        max={most}
        step={step}
        value={value ?? least}
        onInput={({ currentTarget }) => onInput(currentTarget.valueAsNumber)}
      />
      <input
        type="number"
        aria-label={label}
        min={0}
        step="any"
        placeholder="none"
        value={typing ?? value ?? ''}
        onInput={({ currentTarget }) => type(currentTarget.value)}
        onBlur={() => setTyping(undefined)}
      />
    </div>
  );
}
