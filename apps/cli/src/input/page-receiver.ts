/** Spans from OTLP exporters onto the dashboard's page. */
import { OtlpReceiver } from '@kneepoint/otlp';
import type { PageData } from '@kneepoint/page-data';
import { ReceivedWindows } from '@kneepoint/sources';
import { Pipeline } from '@kneepoint/pipeline';
import { InputError } from '@kneepoint/trace';
import { inform, print, warn } from '../output/terminal';
import { windowOptions, type Settings, type WINDOW_SETTINGS } from '../settings/catalogue';
import { receiverOptions, type ReceiverSetting } from '../settings/receiver';

/** Runs for ever. */
export async function receiveOntoPage(
  page: PageData,
  settings: Settings<ReceiverSetting | (typeof WINDOW_SETTINGS)[number]>,
): Promise<void> {
  if (settings.window === 'all') throw new InputError('--window all would never close on live spans; give a length');
  const receiver = new OtlpReceiver(receiverOptions(settings), {
    onNews: (sentence) => inform(`note: ${sentence}`),
    onProblem(sentence) {
      warn(sentence);
      // Someone is looking at an empty page and wondering why.
      if (receiver.counts.spans === 0) page.report('live', sentence);
    },
  });
  const endpoint = await receiver.listen();
  await print([`Start your services with OTEL_EXPORTER_OTLP_ENDPOINT=${endpoint}`]);
  page.report('live');

  const { systemAttribute } = settings;
  const source = new ReceivedWindows(receiver, { systemAttribute, windows: windowOptions(settings) });
  const clearProblem = { write: () => page.report('live') };
  await new Pipeline([page.sinkFor(source), clearProblem], page.options).run(source);
}
