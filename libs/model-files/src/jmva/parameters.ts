/** The classes and stations of a JMVA file, as it states them. */
import { MOST_CLASSES, MOST_LOAD_LEVELS, MOST_STATIONS } from '@kneepoint/model';
import { InputError } from '@kneepoint/trace';
import { counted, quote } from '@kneepoint/wording';
import type { XmlElement } from '@rgrove/parse-xml';
import { readList } from './list-tail';
import { childrenOf, type XmlFile } from './xml';

const CLASS_TAGS = ['closedclass', 'openclass'];
const PRIORITY_TAGS = ['prsstation', 'holstation'];
const STATION_TAGS = ['delaystation', 'listation', 'ldstation', ...PRIORITY_TAGS];

const DECIMAL = /^\+?(?:\d{1,40}(?:\.\d{0,400})?|\.\d{1,400})(?:e[+-]?\d{1,3})?$/i;

export interface JmvaClass {
  element: XmlElement;
  name: string;
  isClosed: boolean;
  /** Its population, or its arrival rate. */
  load: number;
  /** The name of its reference station, which older files lack. */
  reference: string | undefined;
}

export interface Usage {
  visits: number;
  /** By the jobs present, from 1. Only a load-dependent station has several. */
  times: number[];
}

export interface JmvaStation {
  element: XmlElement;
  name: string;
  isDelay: boolean;
  servers: number;
  /** Of the classes that it does any work for. */
  usage: Map<JmvaClass, Usage>;
}

export function refuse(file: XmlFile, element: XmlElement, problem: string): never {
  throw new InputError(`${file.placeOf(element)}: ${problem}`);
}

export function readParameters(file: XmlFile): { classes: JmvaClass[]; stations: JmvaStation[] } {
  const { root } = file;
  if (root.name !== 'model') {
    const hint = ['archive', 'sim'].includes(root.name) ? '; JMT can export a JSIM model to JMVA' : '';
    refuse(file, root, `is not a JMVA model: it begins with ${quote(root.name)}, not "model"${hint}`);
  }
  const [region] = childrenOf(root, 'blockingRegion');
  if (region) refuse(file, region, 'finite capacity regions are not read; write the model as JSON, with caps');
  const parameters = onlyChild(file, root, 'parameters');
  const references = new Map(
    childrenOf(childrenOf(parameters, 'ReferenceStation')[0]).map(({ attributes }) => [
      attributes.name,
      attributes.refStation,
    ]),
  );
  const classes = members(file, onlyChild(file, parameters, 'classes'), CLASS_TAGS, MOST_CLASSES).map(
    ([name, element]): JmvaClass => {
      const isClosed = element.name === 'closedclass';
      const field = isClosed ? 'population' : 'rate';
      const load = readNumber(file, element, element.attributes[field], `the ${field} of ${quote(name)}`);
      return { element, name, isClosed, load, reference: references.get(name) };
    },
  );
  const stations = members(file, onlyChild(file, parameters, 'stations'), STATION_TAGS, MOST_STATIONS).map(
    ([name, element]) => readStation(file, name, element, classes),
  );
  return { classes, stations };
}

function readStation(file: XmlFile, name: string, element: XmlElement, classes: JmvaClass[]): JmvaStation {
  const times = byClass(file, element, 'servicetimes', classes);
  const visits = byClass(file, element, 'visits', classes);
  const usage = new Map<JmvaClass, Usage>();
  for (const each of classes) {
    const where = `of ${quote(each.name)} at ${quote(name)}`;
    const timeElement = times.get(each.name);
    const visitElement = visits.get(each.name);
    if (!timeElement) refuse(file, element, `the service time ${where} is missing`);
    if (!visitElement) refuse(file, element, `the number of visits ${where} is missing`);
    const texts = element.name === 'ldstation' ? readList(timeElement, MOST_LOAD_LEVELS + 1) : [timeElement.text];
    if (texts.length > MOST_LOAD_LEVELS)
      refuse(file, timeElement, `there are over ${counted(MOST_LOAD_LEVELS, 'service time')} ${where}`);
    const own = {
      visits: readNumber(file, visitElement, visitElement.text, `the number of visits ${where}`),
      times: texts.map((text) => readNumber(file, timeElement, text, `the service time ${where}`)),
    };
    if (each.load > 0 && own.visits > 0 && own.times.some((time) => time > 0)) usage.set(each, own);
  }
  const priorities = new Set([...usage.keys()].map((each) => Number(each.element.attributes.priority ?? 0)));
  if (PRIORITY_TAGS.includes(element.name) && priorities.size > 1)
    refuse(file, element, `${quote(name)} serves its classes by priority, which a network here cannot have`);
  const servers = readNumber(file, element, element.attributes.servers ?? '1', `the servers of ${quote(name)}`);
  return { element, name, isDelay: element.name === 'delaystation', servers, usage };
}

function onlyChild(file: XmlFile, parent: XmlElement, name: string): XmlElement {
  const [child, second] = childrenOf(parent, name);
  if (second) refuse(file, second, `<${name}> is given twice`);
  return child ?? refuse(file, parent, `<${parent.name}> has no <${name}>`);
}

/** The named elements of a list. */
function members(file: XmlFile, list: XmlElement, tags: string[], most: number): [string, XmlElement][] {
  const named = new Map<string, XmlElement>();
  for (const element of childrenOf(list)) {
    const { name } = element.attributes;
    if (!tags.includes(element.name)) refuse(file, element, `${quote(element.name)} is not one of ${tags.join(', ')}`);
    if (!name) refuse(file, element, `this <${element.name}> has no name`);
    if (named.has(name)) refuse(file, element, `${quote(name)} is listed twice`);
    named.set(name, element);
    if (named.size > most) refuse(file, element, `there are over ${most.toLocaleString('en-US')} ${list.name}`);
  }
  return [...named];
}

function byClass(file: XmlFile, station: XmlElement, list: string, classes: JmvaClass[]): Map<string, XmlElement> {
  const entries = new Map<string, XmlElement>();
  for (const entry of childrenOf(onlyChild(file, station, list))) {
    const { customerclass: name = '' } = entry.attributes;
    if (!classes.some((each) => each.name === name)) refuse(file, entry, `${quote(name)} is not a class of this model`);
    if (entries.has(name)) refuse(file, entry, `${quote(name)} is given twice in <${list}>`);
    entries.set(name, entry);
  }
  return entries;
}

function readNumber(file: XmlFile, element: XmlElement, text: string | undefined, what: string): number {
  if (text === undefined) refuse(file, element, `${what} is missing`);
  const value = DECIMAL.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(value)
    ? value
    : refuse(file, element, `${what} must be a number from 0 up, not ${quote(text)}`);
}
