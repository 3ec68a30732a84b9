import { TERMINAL, type Station } from '@kneepoint/model';
import { finding, quote, type Finding } from '@kneepoint/wording';
import { refuse, type JmvaClass, type JmvaStation } from './parameters';
import type { XmlFile } from './xml';

/** Lists typed to four digits still count as proportional. */
const PROPORTION_TOLERANCE = 1e-3;

export interface ConvertedStation {
  station: Station;
  usage: Map<JmvaClass, Pick<Station, 'visits' | 'serviceTime'>>;
}

/** `mostJobs` is the most that can be present at once. */
export function toStation(file: XmlFile, source: JmvaStation, mostJobs: number, findings: Finding[]): ConvertedStation {
  // The users have that name here.
  const name = source.name === TERMINAL ? `${TERMINAL} station` : source.name;
  const uses = [...source.usage];
  if (uses.some(([, { times }]) => times.length > 1)) return toLoadDependent(file, source, name, mostJobs, findings);
  const usage = new Map(uses.map(([each, { visits, times }]) => [each, { visits, serviceTime: times[0] }]));
  if (source.isDelay) return { station: { name, servers: 'infinite' }, usage };
  return { station: { name, servers: source.servers, ...disciplineFor(uses.map(([, { times }]) => times[0])) }, usage };
}

/** JMVA takes every model to have product form, which with unequal service times means processor sharing. */
function disciplineFor(times: (number | undefined)[]): Pick<Station, 'discipline'> {
  return new Set(times).size > 1 ? { discipline: 'processor-sharing' } : {};
}

/** Classes share one list of times, so a longer service has to be written as more visits. */
function toLoadDependent(
  file: XmlFile,
  { element, servers, usage: stated }: JmvaStation,
  name: string,
  mostJobs: number,
  findings: Finding[],
): ConvertedStation {
  const uses = [...stated].map(([each, { visits, times }]) => {
    // JMVA fills a list out with zeros.
    const length = Math.max(Math.min(times.length, mostJobs), times.findLastIndex((time) => time > 0) + 1);
    const zero = times.indexOf(0);
    if (zero >= 0 && zero < length)
      refuse(
        file,
        element,
        `the service time of ${quote(each.name)} at ${quote(name)} is 0 in place ${zero + 1} of its list`,
      );
    return { each, visits, times: times.slice(0, length) };
  });
  const serviceTimes = uses.reduce<number[]>(
    (longest, { times }) => (times.length > longest.length ? times : longest),
    [],
  );
  const usage: ConvertedStation['usage'] = new Map();
  for (const { each, visits, times } of uses) {
    const ratios = serviceTimes.map((time, index) => (times[index] ?? times.at(-1) ?? 0) / time);
    const [scale = 1] = ratios;
    if (ratios.some((ratio) => Math.abs(ratio / scale - 1) > PROPORTION_TOLERANCE)) {
      const problem = "must be multiples of one another, since a station's speed cannot depend on the class";
      refuse(file, element, `the classes' service times at ${quote(name)} ${problem}`);
    }
    if (scale !== 1) findings.push(finding('jmva-times-as-visits', { jobClass: each.name, station: name }));
    usage.set(each, { visits: visits * scale });
  }
  if (servers !== 1) findings.push(finding('jmva-servers-ignored', { station: name }));
  return { station: { name, serviceTimes, ...disciplineFor(uses.map(({ times }) => times[0])) }, usage };
}
