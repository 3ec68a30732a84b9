/**
 * JMVA reads a load-dependent list as all zeros unless it has exactly one time for each job of the model. The times
 * beyond that go in a processing instruction, which JMVA passes over, so that more users still get the right ones here.
 */
import { XmlProcessingInstruction, type XmlElement } from '@rgrove/parse-xml';

const TARGET = 'kneepoint-after';

export function writeList(times: number[], jobs: number): string {
  const list = Array.from({ length: jobs }, (_, index) => times[index] ?? times.at(-1)).join(';');
  return times.length > jobs ? `${list}<?${TARGET} ${jobs} ${times.slice(jobs).join(';')}?>` : list;
}

/** No more than `most` of the times. The tail is dropped if the list before it has been lengthened or cut. */
export function readList(element: XmlElement, most: number): string[] {
  const list = element.text.trim().replace(/;$/, '').split(';', most);
  const instruction = element.children.find(
    (child): child is XmlProcessingInstruction => child instanceof XmlProcessingInstruction && child.name === TARGET,
  );
  const [after, tail] = instruction?.content.split(' ', 2) ?? [];
  return tail && Number(after) === list.length ? list.concat(tail.split(';', most - list.length)) : list;
}
