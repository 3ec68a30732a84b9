/** What counters add to a system's report: who uses each resource, and what each class costs there. */
import type { WindowResult } from '@kneepoint/analysis';
import { formatPercent, formatSeconds, printable } from '@kneepoint/wording';
import { Table, type Column } from './table';

type ClassResult = WindowResult['classes'][number];

export function describeCounted({ stations, classes, saturation }: WindowResult): string[] {
  const uses = stations.flatMap(({ name, counted }) => {
    const parts = (counted?.consumers ?? []).map(
      (each) => `${printable(each.name)} ${formatPercent(each.utilization)}`,
    );
    const background = counted?.background ? [`background ${formatPercent(counted.background)} at any load`] : [];
    const all = [parts.join(', '), ...background].filter(Boolean);
    return all.length > 0 ? `Use of ${printable(name)}: ${all.join('; ')}.` : [];
  });
  const columns = stations
    .filter(({ name, kind, counted }) => counted && (kind === 'cpu' || name === saturation.bottleneck))
    .flatMap(({ name }) => demandColumns(name, classes));
  const nameColumn: Column<ClassResult> = { heading: 'class', cell: ({ name }) => name, isText: true };
  return [
    ...(uses.length > 0 ? ['', ...uses] : []),
    ...(columns.length > 0
      ? ['', 'Demand of one request:', ...new Table([nameColumn, ...columns]).render(classes)]
      : []),
  ];
}

function formatDemand(use: { demand: number; error?: number } | undefined): string {
  const demand = formatSeconds(use?.demand ?? null);
  return use?.error === undefined ? demand : `${demand} +/- ${formatSeconds(use.error)}`;
}

function demandColumns(station: string, classes: readonly ClassResult[]): Column<ClassResult>[] {
  const useBy = ({ stations }: ClassResult): ClassResult['stations'][number] | undefined =>
    stations.find(({ name }) => name === station);
  if (!classes.some(useBy)) return [];
  const consumers = new Set(classes.flatMap((each) => useBy(each)?.consumers?.map(({ name }) => name) ?? []));
  return [
    { heading: printable(station), cell: (each) => formatDemand(useBy(each)) },
    ...[...consumers].map((consumer) => ({
      heading: `${printable(station)}\n${printable(consumer)}`,
      cell: (each: ClassResult) => formatDemand(useBy(each)?.consumers?.find(({ name }) => name === consumer)),
    })),
  ];
}
