import { solve } from '@kneepoint/solver';
import { special } from '../examples';
import { figure, type Figure } from './figure';

export function brandwajnFigures(): Figure[] {
  const { curve, decomposition, utilization } = solve(special('paging', 'brandwajn-paging'));
  return [
    ...['0.743347', '0.654686', '0.466356', '0.308036', '0.211860'].map((exact, index) =>
      figure(`Two-server CPU utilisation, n = ${index + 1}`, curve[index]?.twoServerUtilization, exact),
    ),
    figure('CPU utilisation, by decomposition', decomposition.utilization, '0.302897', '-'),
    figure('CPU utilisation, from the full chain', utilization, '0.301971', '-'),
    figure('Error of the decomposition (%)', 100 * (decomposition.error ?? NaN), '0.307', '0.30'),
  ];
}
