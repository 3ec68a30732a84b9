import type { Span } from './span';

/** Up to this many are searched one by one, which is quicker than hashing their ids. */
const FEW = 24;

/**
 * One trace's nodes, by id. Zipkin's tracers, and Jaeger's in their likeness, give the two ends of a call one id, so
 * servers are kept apart.
 */
export class NodeIndex<Node extends { span: Span }> {
  readonly nodes: Node[] = [];
  private readonly servers: Map<string, Node> | undefined;
  private readonly others: Map<string, Node> | undefined;

  constructor(size: number) {
    this.servers = size > FEW ? new Map() : undefined;
    this.others = size > FEW ? new Map() : undefined;
  }

  has({ spanId, kind }: Span): boolean {
    return this.find(spanId, kind === 'server') !== undefined;
  }

  add(node: Node): void {
    const { spanId, kind } = node.span;
    this.nodes.push(node);
    (kind === 'server' ? this.servers : this.others)?.set(spanId, node);
  }

  parentOf({ kind, spanId, parentId }: Span): Node | undefined {
    const otherEnd = kind === 'server' ? this.find(spanId, false) : undefined;
    if (otherEnd || parentId === undefined) return otherEnd;
    return this.find(parentId, true) ?? this.find(parentId, false);
  }

  private find(id: string, isServer: boolean): Node | undefined {
    const byId = isServer ? this.servers : this.others;
    if (byId) return byId.get(id);
    for (const node of this.nodes) {
      if ((node.span.kind === 'server') === isServer && node.span.spanId === id) return node;
    }
    return undefined;
  }
}
