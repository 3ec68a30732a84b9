/** The model files of JMVA, the analytic solver of Java Modelling Tools. */
import { TERMINAL, type Model, type Path } from '@kneepoint/model';
import { finding, type Finding } from '@kneepoint/wording';
import { readParameters, refuse, type JmvaClass, type JmvaStation } from './parameters';
import { toStation, type ConvertedStation } from './to-station';
import { childrenOf, parseXmlFile } from './xml';

export interface JmvaFile {
  /** Still to be checked, as a model from JSON is. */
  value: Model;
  findings: Finding[];
  /** "file:line" of the element that gave the field at a path. */
  placeOf(path: Path): string;
}

type Load = Pick<Model, 'users' | 'thinkTime' | 'arrivalRate'>;

export function parseJmvaFile(name: string, text: string): JmvaFile {
  const file = parseXmlFile(name, text);
  const stated = readParameters(file);
  const findings: Finding[] = [];
  const classes = stated.classes.filter(({ load }) => load > 0);
  const idle = [...stated.classes.filter(({ load }) => load === 0), ...stated.stations.filter(isUnused)];
  if (idle.length > 0) findings.push(finding('jmva-idle-parts', { names: idle.map((each) => each.name) }));
  if (childrenOf(file.root, 'whatIf').length > 0) findings.push(finding('jmva-what-if', {}));

  const loads = classes.map((each) => takeLoad(each, stated.stations, findings));
  const sources = stated.stations.filter(({ usage }) => usage.size > 0);
  if (sources.length === 0) refuse(file, file.root, 'no class with any jobs has work to do at any station');
  const mostJobs = classes.reduce((sum, { isClosed, load }) => sum + (isClosed ? Math.ceil(load) : Infinity), 0);
  const stations = sources.map((source) => toStation(file, source, mostJobs, findings));

  return {
    value: { description: childrenOf(file.root, 'description')[0]?.text.trim(), ...assemble(classes, loads, stations) },
    findings,
    placeOf([field, index = 0]) {
      const list = field === 'stations' ? sources : classes;
      return file.placeOf(list[Number(index)]?.element ?? file.root);
    },
  };
}

function isUnused({ name, usage }: JmvaStation): boolean {
  return usage.size === 0 && name !== TERMINAL;
}

/** Moves a closed class's time at its users' station out of that station, and into its think time. */
function takeLoad(jobClass: JmvaClass, stations: JmvaStation[], findings: Finding[]): Load {
  const { name, isClosed, load, reference } = jobClass;
  if (!isClosed) return { arrivalRate: load };
  const delays = stations.filter(({ isDelay, usage }) => isDelay && usage.has(jobClass));
  const onlyDelay = reference === undefined && delays.length === 1 ? delays[0] : undefined;
  const home = delays.find((each) => each.name === (reference ?? TERMINAL)) ?? onlyDelay;
  const visitsAtReference = stations.find((each) => each.name === reference)?.usage.get(jobClass)?.visits ?? 1;
  if (visitsAtReference !== 1)
    findings.push(finding('jmva-reference-visits', { jobClass: name, visits: visitsAtReference }));
  if (!home) {
    if (delays.length > 0 && reference !== TERMINAL)
      findings.push(finding('jmva-delays-as-response', { jobClass: name }));
    return { users: load, thinkTime: 0 };
  }
  if (home.name !== TERMINAL) findings.push(finding('jmva-delay-as-thinking', { jobClass: name, station: home.name }));
  const { visits = 0, times = [] } = home.usage.get(jobClass) ?? {};
  home.usage.delete(jobClass);
  return { users: load, thinkTime: visits * (times[0] ?? 0) };
}

/** One class makes a model without classes, which can do more and takes another number of users. */
function assemble(classes: JmvaClass[], loads: Load[], stations: ConvertedStation[]): Model {
  const [only] = classes;
  if (only && classes.length === 1)
    return { ...loads[0], stations: stations.map(({ station, usage }) => ({ ...station, ...usage.get(only) })) };
  return {
    stations: stations.map(({ station }) => station),
    classes: classes.map((each, index) => ({
      name: each.name,
      ...loads[index],
      stations: Object.fromEntries(
        stations.map(({ station, usage }) => [station.name, usage.get(each) ?? { visits: 0 }]),
      ),
    })),
  };
}
