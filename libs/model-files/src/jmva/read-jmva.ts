/** The model files of JMVA, the analytic solver of Java Modelling Tools. */
import { TERMINAL, type Model, type Path } from '@kneepoint/model';
import { quote } from '@kneepoint/wording';
import { readParameters, refuse, type JmvaClass, type JmvaStation } from './parameters';
import { toStation, type ConvertedStation } from './to-station';
import { childrenOf, parseXmlFile } from './xml';

export interface JmvaFile {
  /** Still to be checked, as a model from JSON is. */
  value: Model;
  warnings: string[];
  /** "file:line" of the element that gave the field at a path. */
  placeOf(path: Path): string;
}

type Load = Pick<Model, 'users' | 'thinkTime' | 'arrivalRate'>;

export function parseJmvaFile(name: string, text: string): JmvaFile {
  const file = parseXmlFile(name, text);
  const stated = readParameters(file);
  const warnings: string[] = [];
  const classes = stated.classes.filter(({ load }) => load > 0);
  const idle = [...stated.classes.filter(({ load }) => load === 0), ...stated.stations.filter(isUnused)];
  if (idle.length > 0) warnings.push(`Left out, having no work: ${idle.map(({ name }) => quote(name)).join(', ')}.`);
  if (childrenOf(file.root, 'whatIf').length > 0)
    warnings.push("The file's what-if analysis is passed over; this is the model that it starts from.");

  const loads = classes.map((each) => takeLoad(each, stated.stations, warnings));
  const sources = stated.stations.filter(({ usage }) => usage.size > 0);
  if (sources.length === 0) refuse(file, file.root, 'no class with any jobs has work to do at any station');
  const mostJobs = classes.reduce((sum, { isClosed, load }) => sum + (isClosed ? Math.ceil(load) : Infinity), 0);
  const stations = sources.map((source) => toStation(file, source, mostJobs, warnings));

  return {
    value: { description: childrenOf(file.root, 'description')[0]?.text.trim(), ...assemble(classes, loads, stations) },
    warnings,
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
function takeLoad(jobClass: JmvaClass, stations: JmvaStation[], warnings: string[]): Load {
  const { name, isClosed, load, reference } = jobClass;
  if (!isClosed) return { arrivalRate: load };
  const delays = stations.filter(({ isDelay, usage }) => isDelay && usage.has(jobClass));
  const onlyDelay = reference === undefined && delays.length === 1 ? delays[0] : undefined;
  const home = delays.find((each) => each.name === (reference ?? TERMINAL)) ?? onlyDelay;
  const visitsAtReference = stations.find((each) => each.name === reference)?.usage.get(jobClass)?.visits ?? 1;
  if (visitsAtReference !== 1) {
    warnings.push(
      `An interaction of ${quote(name)} is the visits as given, which include ${visitsAtReference} to its reference station.`,
    );
  }
  if (!home) {
    if (delays.length > 0 && reference !== TERMINAL)
      warnings.push(
        `${quote(name)} has no delay as its reference station, so its delays count as response, not thinking.`,
      );
    return { users: load, thinkTime: 0 };
  }
  if (home.name !== TERMINAL)
    warnings.push(
      `The time of ${quote(name)} at ${quote(home.name)} is taken as thinking, and is not in its response.`,
    );
  const { visits = 0, times = [] } = home.usage.get(jobClass) ?? {};
  home.usage.delete(jobClass);
  return { users: load, thinkTime: visits * (times[0] ?? 0) };
}

/** One class makes a model without classes, which can do more and takes `--users`. */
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
