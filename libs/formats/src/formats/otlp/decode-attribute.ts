/** An attribute in protobuf. Its key is matched as bytes, and its value is decoded only if the key is sought. */
import type { Attributes, SoughtKey, SoughtKeys } from '@kneepoint/spans';
import type { FieldReader } from './field-reader';
import { ANY_VALUE, ARRAY_VALUE, KEY_VALUE } from './fields';

interface EncodedKey {
  bytes: Buffer;
  key: SoughtKey;
}

export class AttributeDecoder {
  private readonly keysByLength: (EncodedKey[] | undefined)[] = [];

  constructor(readonly sought: SoughtKeys) {
    for (const key of sought.byName.values()) {
      const bytes = Buffer.from(key.name);
      this.keysByLength[bytes.length] = [...(this.keysByLength[bytes.length] ?? []), { bytes, key }];
    }
  }

  decodeInto(attributes: Attributes, reader: FieldReader): void {
    const end = reader.fieldEnd();
    let key: SoughtKey | undefined;
    let valueAt: number | undefined;
    while (reader.hasFieldBefore(end)) {
      const tag = reader.nextTag();
      if (tag === KEY_VALUE.key) key = this.findKey(reader);
      else if (tag === KEY_VALUE.value) {
        valueAt = reader.pos;
        reader.passField();
      } else reader.skipField(tag);
    }
    if (!key || valueAt === undefined) return;
    reader.pos = valueAt;
    const text = decodeValue(reader, true);
    reader.pos = end;
    if (text !== undefined) attributes.set(key, text);
  }

  private findKey(reader: FieldReader): SoughtKey | undefined {
    const { message } = reader;
    const from = reader.passField();
    const candidates = this.keysByLength[reader.pos - from];
    if (!candidates) return undefined;
    for (const { bytes, key } of candidates) {
      // From the end, since many keys begin alike.
      let index = bytes.length - 1;
      while (index >= 0 && bytes[index] === message[from + index]) index--;
      if (index < 0) return key;
    }
    return undefined;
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
