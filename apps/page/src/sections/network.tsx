import { graphlib, layout } from '@dagrejs/dagre';
import type { WindowResult } from '@kneepoint/analysis';
import { TERMINAL } from '@kneepoint/trace';
import { formatPercent } from '@kneepoint/wording';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Table } from './table';

/** Rarer moves, and any beyond this many, are in the table only. */
const [RARE, MOST_ARROWS] = [0.005, 60];
const [LONGEST_NAME, CHARACTER_WIDTH, NODE_HEIGHT] = [24, 7.6, 32];

const WIDEST = 640;

interface Point {
  x: number;
  y: number;
}

type Move = [from: string, to: string, probability: number];

const shortened = (name: string): string =>
  name === TERMINAL ? 'users' : name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
const asChance = (probability: number): string => formatPercent(probability, probability < 0.1 ? 1 : 0);

/** Nodes are numbered, since the layout keeps names as keys of plain objects. A move to itself is a loop drawn apart. */
function arrange(
  moves: readonly Move[],
  rankdir: 'TB' | 'LR',
): {
  width: number;
  height: number;
  nodes: (Point & { name: string; width: number })[];
  edges: (Point & { points: Point[]; probability: number })[];
} {
  const graph = new graphlib.Graph().setGraph({
    rankdir,
    nodesep: 60,
    ranksep: rankdir === 'TB' ? 46 : 110,
    edgesep: 26,
    marginx: 60,
    marginy: 8,
  });
  const names = [...new Set([TERMINAL, ...moves.flatMap(([from, to]) => [from, to])])];
  const idOf = (name: string): string => String(names.indexOf(name));
  const nodes = names.map((name) => ({
    name,
    x: 0,
    y: 0,
    width: 28 + CHARACTER_WIDTH * shortened(name).length,
    height: NODE_HEIGHT,
  }));
  for (const node of nodes) graph.setNode(idOf(node.name), node);
  const edges = moves.flatMap(([from, to, probability]) => {
    const edge = { x: 0, y: 0, points: [], probability, width: 34, height: 14, labelpos: 'c' };
    if (from !== to) graph.setEdge(idOf(from), idOf(to), edge);
    return from === to ? [] : edge;
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  return { width, height, nodes, edges };
}

/** A Catmull-Rom curve, which passes through every point and so through the label. */
function pathThrough(points: readonly Point[]): string {
  const pulled = (index: number, toward: number): string => {
    const point = points[index] ?? { x: 0, y: 0 };
    const [before = point, after = point] = [points[index - 1], points[index + 1]];
    return `${point.x + (toward * (after.x - before.x)) / 6},${point.y + (toward * (after.y - before.y)) / 6}`;
  };
  return points
    .map((_, index) =>
      index === 0 ? `M${pulled(0, 0)}` : `C${pulled(index - 1, 1)} ${pulled(index, -1)} ${pulled(index, 0)}`,
    )
    .join('');
}

export function Network({ result }: { result: WindowResult }): JSX.Element {
  const moves = useMemo(
    () =>
      Object.entries(result.transitions).flatMap(([from, row]) =>
        Object.entries(row).map(([to, probability]): Move => [from, to, probability]),
      ),
    [result],
  );
  const drawn = useMemo(() => {
    const visitsTo = (station: string): number => result.stations.find(({ name }) => name === station)?.visits ?? 1;
    const flowOf = ([from, , probability]: Move): number => visitsTo(from) * probability;
    return moves
      .filter((move) => flowOf(move) >= RARE)
      .sort((left, right) => flowOf(right) - flowOf(left))
      .slice(0, MOST_ARROWS);
  }, [moves]);
  const { width, height, nodes, edges } = useMemo(() => {
    const downward = arrange(drawn, 'TB');
    const across = downward.width > WIDEST ? arrange(drawn, 'LR') : downward;
    return across.width < downward.width ? across : downward;
  }, [drawn]);
  const bottleneck = result.stations.find(({ name }) => name === result.saturation.bottleneck);
  const limiting = [bottleneck?.name, ...(bottleneck?.counted?.services ?? [])];
  const arrow = (path: string, probability: number, { x, y }: Point): JSX.Element => (
    <g>
      <path class="edge" d={path} stroke-width={1 + 1.5 * probability} marker-end="url(#arrow)" />
      <text class="chance" x={x} y={y}>
        {asChance(probability)}
      </text>
    </g>
  );
  return (
    <section class="card">
      <h2>The network</h2>
      <p class="hint">Each arrow is the chance of a job's next move. The bottleneck has a heavy outline.</p>
      <div class="scrolls" tabIndex={0} role="region" aria-label="Diagram of the network">
        <svg
          class="network"
          viewBox={`0 0 ${width} ${height}`}
          style={{ maxWidth: 1.15 * width, minWidth: 0.7 * width }}
          aria-hidden="true"
        >
          <marker
            id="arrow"
            viewBox="0 0 10 10"
            refX="9"
            refY="5"
            markerWidth="9"
            markerHeight="9"
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0,0L10,5L0,10z" />
          </marker>
          {edges.map((edge) => arrow(pathThrough(edge.points), edge.probability, edge))}
          {nodes.map(({ name, x, y, width: size }) => {
            const [, , again] = drawn.find(([from, to]) => from === name && to === name) ?? [];
            const side = x + size / 2;
            return (
              <g class={limiting.includes(name) ? 'node bottleneck' : 'node'}>
                {again && arrow(`M${side},${y - 9}c34,-14 34,32 0,18`, again, { x: side + 43, y })}
                <rect
                  x={x - size / 2}
                  y={y - NODE_HEIGHT / 2}
                  width={size}
                  height={NODE_HEIGHT}
                  rx={name === TERMINAL ? 16 : 6}
                />
                <text x={x} y={y}>
                  {shortened(name)}
                  <title>{name}</title>
                </text>
              </g>
            );
          })}
        </svg>
      </div>
      <details>
        <summary>All {moves.length} transitions as a table</summary>
        <Table
          label="Transitions"
          headings={['From', 'To', 'Chance']}
          rows={moves.map(([from, to, probability]) => [from, to, formatPercent(probability, 2)])}
        />
      </details>
    </section>
  );
}
