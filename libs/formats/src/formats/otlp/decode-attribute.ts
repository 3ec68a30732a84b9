/** An attribute in protobuf. Its value is decoded only if its key is sought, and only if it has not been lately. */
import type { Attributes, SoughtKey, SoughtKeys } from '@kneepoint/spans';
import type { FieldReader } from './field-reader';
import { ANY_VALUE, ARRAY_VALUE, KEY_VALUE } from './fields';
import { RecentValues } from './recent-values';

/** It has no key unless that is sought. */
interface Attribute {
  key: SoughtKey | undefined;
  text: string;
}

const IGNORED: Attribute = { key: undefined, text: '' };

export class AttributeDecoder {
  private readonly attributes = new RecentValues<Attribute>();
  private readonly keys = new RecentValues<SoughtKey | false>();

  constructor(readonly sought: SoughtKeys) {}

  decodeInto(attributes: Attributes, reader: FieldReader): void {
    const { dataView } = reader;
    const end = reader.fieldEnd();
    const from = reader.pos;
    const { key, text } =
      this.attributes.find(dataView, from, end) ?? this.attributes.keep(dataView, from, end, this.decode(reader, end));
    reader.pos = end;
    if (key) attributes.set(key, text);
  }

  private decode(reader: FieldReader, end: number): Attribute {
    let key: SoughtKey | false = false;
    let valueAt: number | undefined;
    while (reader.hasFieldBefore(end)) {
      const tag = reader.nextTag();
      if (tag === KEY_VALUE.key) key = this.findKey(reader);
      else if (tag === KEY_VALUE.value) {
        valueAt = reader.pos;
        reader.passField();
      } else reader.skipField(tag);
    }
    if (!key || valueAt === undefined) return IGNORED;
    reader.pos = valueAt;
    const text = decodeValue(reader, true);
    return text === undefined ? IGNORED : { key, text };
  }

  private findKey(reader: FieldReader): SoughtKey | false {
    const from = reader.passField();
    const { message, dataView, pos: to } = reader;
    return (
      this.keys.find(dataView, from, to) ??
      this.keys.keep(dataView, from, to, this.sought.byName.get(message.toString('utf8', from, to)) ?? false)
    );
  }
}

function decodeValue(reader: FieldReader, mayBeList: boolean): string | undefined {
  const end = reader.fieldEnd();
  let text: string | undefined;
  while (reader.hasFieldBefore(end)) {
    const tag = reader.nextTag();
    if (tag === ANY_VALUE.stringValue) text = reader.text();
    else if (tag === ANY_VALUE.intValue) text = reader.integerAsText();
    else if (tag === ANY_VALUE.boolValue) text = String(reader.bool());
    else if (tag === ANY_VALUE.doubleValue) text = String(reader.double());
    else if (tag === ANY_VALUE.arrayValue && mayBeList) text = decodeList(reader);
    else reader.skipField(tag);
  }
  return text;
}

function decodeList(reader: FieldReader): string {
  const end = reader.fieldEnd();
  const items: (string | undefined)[] = [];
  while (reader.hasFieldBefore(end)) {
    const tag = reader.nextTag();
    if (tag === ARRAY_VALUE.values) items.push(decodeValue(reader, false));
    else reader.skipField(tag);
  }
  return items.filter((item) => item !== undefined).join();
}
