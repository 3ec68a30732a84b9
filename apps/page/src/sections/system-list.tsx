import type { Standing } from '@kneepoint/page-data';
import { counted, formatPercent, formatRate, formatSpan, formatUsers } from '@kneepoint/wording';
import type { JSX } from 'preact';
import { Bar, Table } from './table';

const CROWDED = 0.8;

export function SystemList({
  systems,
  chosen,
  onChoose,
}: {
  systems: Standing[];
  chosen: string;
  onChoose: (system: string) => void;
}): JSX.Element {
  const rows = systems.map(({ system, measure, load, limit, bottleneck, secondsUntil, doubts, caution }) => {
    const share = load !== null && limit !== null ? load / limit : null;
    const room =
      limit === null || load === null
        ? '-'
        : measure === 'users'
          ? `${formatUsers(limit - load)} users`
          : formatRate(limit - load);
    const warnings = doubts + (caution ? 1 : 0);
    return [
      <button class="link" aria-current={system === chosen} onClick={() => onChoose(system)}>
        {system}
      </button>,
      share === null ? (
        'unknown'
      ) : (
        <Bar share={share} colour={share > CROWDED ? 'after' : 'model'}>
          {formatPercent(share, 0)}
        </Bar>
      ),
      room,
      bottleneck ?? '-',
      secondsUntil === null ? '-' : formatSpan(secondsUntil),
      warnings > 0 ? counted(warnings, 'warning') : '',
    ];
  });
  return (
    <nav class="card systems" aria-label="Systems">
      <Table
        label="Systems, least headroom first"
        headings={['System, least headroom first', 'Of saturation', 'Headroom', 'Bottleneck', 'Time left', '']}
        rows={rows}
      />
    </nav>
  );
}
