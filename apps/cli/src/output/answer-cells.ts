/** An answer's figures as a table's cells. */
import { safeLimitOf, type Answer } from '@kneepoint/prediction';
import { formatRate, formatUsers } from '@kneepoint/wording';

export function formatLoad({ users }: Pick<Answer, 'users'>, load: number | null): string {
  return users === null && load !== null ? formatRate(load) : formatUsers(load);
}

/** With low confidence, only the low end. */
export function formatSaturation(answer: Parameters<typeof safeLimitOf>[0]): string {
  const limit = safeLimitOf(answer);
  return formatLoad(answer, limit) + (limit !== null && answer.saturation.confidence === 'low' ? '+' : '');
}

export function formatBottleneck({ saturation: { bottleneck, confidence } }: Pick<Answer, 'saturation'>): string {
  if (bottleneck === null) return '-';
  return confidence === 'low' ? `${bottleneck}?` : bottleneck;
}
