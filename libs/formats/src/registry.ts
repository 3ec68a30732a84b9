import type { Format, RecordKind } from './format';
import { csv } from './formats/csv/format';
import { ftraceText } from './formats/ftrace/format';
import { systracePage } from './formats/ftrace/systrace-page';
import { jaegerJson } from './formats/jaeger/format';
import { jmeterResults } from './formats/jmeter/format';
import { jsonLines } from './formats/json-lines/format';
import { otlpJson } from './formats/otlp/json';
import { otlpFrames, otlpProtobuf } from './formats/otlp/protobuf';
import { perfScript } from './formats/perf/format';
import { zipkinFormats } from './formats/zipkin/format';

/** Every format. Where two recognise the same opening or the same line, the earlier is chosen. */
export const FORMATS: readonly Format<RecordKind>[] = [
  otlpProtobuf,
  otlpFrames,
  otlpJson,
  jaegerJson,
  ...zipkinFormats,
  jsonLines,
  perfScript,
  ftraceText,
  systracePage,
  jmeterResults,
  csv,
];
