import { levelOf } from '@kneepoint/estimation';
import type { Range, Standing, View } from '@kneepoint/page-data';
import { limitIntervalOf, limitOf, measureOf } from '@kneepoint/prediction';
import { POOR_FIT } from '@kneepoint/priors';
import { DEFAULT_SYSTEM } from '@kneepoint/trace';
import { DEFAULT_HORIZON } from '@kneepoint/tracking';
import {
  LOAD_FORMATS,
  describeLoad,
  formatError,
  formatInstant,
  formatInterval,
  formatPercent,
  formatRate,
  formatSeconds,
  formatSpan,
  topicOf,
  type Finding,
  type Measure,
  type Topic,
} from '@kneepoint/wording';
import type { ComponentChildren, JSX } from 'preact';
import type { Solved } from '../solved';
import { Warnings } from './warnings';

interface Props {
  standing: Standing;
  view: View;
  now: Solved | undefined;
  range: Range | undefined;
  horizon: number | undefined;
  onLatest: () => void;
}

function briefLoad(load: number, measure: Measure): string {
  return measure === 'users' ? describeLoad(load, measure) : formatRate(load);
}

export function saturationOf(outcome: Solved): { point: string; interval: string | null } {
  const [measure, limit, interval] = [measureOf(outcome), limitOf(outcome), limitIntervalOf(outcome)];
  return {
    point: limit === null ? 'not found' : (interval?.[1] === null ? 'at least ' : '') + briefLoad(limit, measure),
    interval: interval && formatInterval(interval, LOAD_FORMATS[measure].format),
  };
}

function sentenceFor(system: string, now: Solved, { secondsUntil, fitError }: View, isPast: boolean): JSX.Element {
  const [load, limit, { point, interval }] = [levelOf(now) ?? 0, limitOf(now), saturationOf(now)];
  const isOver = limit !== null && load >= limit;
  const time =
    isPast || isOver
      ? ''
      : secondsUntil === null
        ? ', with no rise toward that in sight'
        : `, ${formatSpan(secondsUntil)} away at this growth`;
  const fit =
    fitError === null
      ? ''
      : Math.abs(fitError) > POOR_FIT
        ? `; the model misses by ${formatPercent(Math.abs(fitError), 0)}, so do not plan on it`
        : `; the model fits within ${Math.max(1, Math.ceil(100 * Math.abs(fitError)))}%`;
  const opening = (
    <>
      <b>{system}</b> {isPast ? 'had' : 'has'} <b>{describeLoad(load, measureOf(now))}</b>
    </>
  );
  if (limit === null)
    return (
      <>
        {opening}, and no queue was seen, so its saturation point is unknown{interval && ` (${interval})`}
        {fit}.
      </>
    );
  return (
    <>
      {opening} and {isOver ? 'is past saturation, which comes' : 'saturates'} at <b>{point}</b>
      {interval && ` (${interval})`}, where <b>{now.saturation.bottleneck}</b> gives out{time}
      {fit}.
    </>
  );
}

export function Answer({ standing, view, now, range, horizon = DEFAULT_HORIZON, onLatest }: Props): JSX.Element {
  const { basis, result, fitError, secondsUntil } = view;
  const name = standing.system === DEFAULT_SYSTEM ? 'This system' : standing.system;
  const about = (topic: Topic): Finding[] => basis.findings.filter((each) => topicOf(each) === topic);
  return (
    <section class="card answer" aria-label="The answer">
      {range && (
        <p class="chosen">
          Showing {formatInstant(result.start)} to {formatInstant(result.end)}.{' '}
          <button onClick={onLatest}>Back to the latest</button>
        </p>
      )}
      <h1>
        {now ? (
          sentenceFor(name, now, view, Boolean(range))
        ) : (
          <>
            <b>{name}</b> has no answer yet.
          </>
        )}
      </h1>
      {standing.caution && <p class="problem">{standing.caution} See the notes below.</p>}
      {now ? (
        <dl class="tiles">
          <Tile
            name={range ? 'Load' : 'Load now'}
            value={briefLoad(levelOf(now) ?? 0, measureOf(now))}
            warnings={about('load')}
          >
            {limitOf(now) !== null && `${formatPercent((levelOf(now) ?? 0) / (limitOf(now) ?? 1), 0)} of saturation`}
          </Tile>
          <Tile name="Saturation" value={saturationOf(now).point} warnings={about('saturation')}>
            {saturationOf(now).interval && `90% interval ${saturationOf(now).interval ?? ''}`}
          </Tile>
          <Tile name="Bottleneck" value={now.saturation.bottleneck ?? 'none seen'} warnings={[]}>
            {now.stations.map(
              ({ name, utilization }) => name === now.saturation.bottleneck && `${formatPercent(utilization, 0)} busy`,
            )}
          </Tile>
          <Tile name="Time left" value={timeLeft(now, secondsUntil, Boolean(range))} warnings={[]}>
            {range ? 'Only for the latest windows' : `Looking up to ${formatSpan(horizon)} ahead`}
          </Tile>
          <Tile
            name="Model fit"
            value={formatError(fitError === null ? null : 1 + fitError, 1)}
            warnings={[...about('fit'), ...about('data')]}
          >
            Predicted against observed response
          </Tile>
        </dl>
      ) : (
        <>
          <p>{basis.notes[0]?.text}</p>
          {result.observed.responseTime !== null && (
            <p>The observed response time is {formatSeconds(result.observed.responseTime)}.</p>
          )}
        </>
      )}
    </section>
  );
}

function timeLeft(now: Solved, secondsUntil: number | null, isPast: boolean): string {
  if ((levelOf(now) ?? 0) >= (limitOf(now) ?? Infinity)) return 'None';
  return isPast ? '-' : secondsUntil === null ? 'Not foreseen' : formatSpan(secondsUntil);
}

function Tile({
  name,
  value,
  warnings,
  children,
}: {
  name: string;
  value: string;
  warnings: Finding[];
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div role="group" aria-label={name}>
      <dt>{name}</dt>
      <dd>
        <strong>{value}</strong>
        <small>{children}</small>
        <Warnings findings={warnings} />
      </dd>
    </div>
  );
}
