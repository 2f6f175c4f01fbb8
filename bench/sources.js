// Generated sources. Each is written twice from one template: with its directives, and with the losing text deleted.

const SYMBOLS = { DEBUG: false, PRO: true, PLATFORM: 'web' };

/** `prefix` is how a directive begins; without one, the text comes out as deleting by hand would leave it. */
function directives(prefix) {
  return (condition, wins, then, otherwise = '') => {
    if (prefix === undefined) return wins ? then : otherwise;
    return `${prefix}if ${condition}\n${then}${otherwise && `${prefix}else\n${otherwise}`}${prefix}endif\n`;
  };
}

function service(n, when) {
  return `
/** Loads the orders of one customer, page by page. */
export interface Order${n} {
  id: string;
  total: number;
  lines: { sku: string; count: number }[];
}

export class Orders${n} {
  private readonly cache = new Map<string, Order${n}[]>();

  constructor(private readonly base: string, private readonly pageSize = 50) {}

  async load(customer: string, page = 0): Promise<Order${n}[]> {
    const url = \`\${this.base}/customers/\${encodeURIComponent(customer)}/orders?page=\${page}&size=\${this.pageSize}\`;
${when('DEBUG', false, "    trace('loading', url, { customer, page });\n")}    const cached = this.cache.get(url);
    if (cached) return cached;
    const response = await request(url, { headers: { accept: 'application/json' } });
    // An empty page is not worth keeping.
    const orders = ((await response.json()) as Order${n}[]).filter((order) => /^ord_\\d+$/.test(order.id));
    if (orders.length > 0) this.cache.set(url, orders);
    return orders;
  }

  summary(orders: Order${n}[]): string {
    const average = orders.reduce((sum, { total }) => sum + total, 0) / Math.max(1, orders.length);
    const rows = orders.map((order) => \`<tr><td>\${order.id}</td><td>\${order.total.toFixed(2)}</td></tr>\`);
${when("PLATFORM === 'web'", true, "    store.set('average', average);\n", "    store.set('average', Math.round(average));\n")}    return \`<table class="orders">
      <caption>\${orders.length} orders, "average" \${average}</caption>
      \${rows.join('')}
    </table>\`;
  }
}
`;
}

function component(n, when, jsxWhen) {
  return `
export function Panel${n}({ orders, onPick }: { orders: Order${n}[]; onPick(id: string): void }) {
  const [open, setOpen] = useState(false);
  const actions = [
    { label: 'Refresh', run: () => setOpen(false) },
${when('PRO', true, "    { label: 'Export', run: () => onPick('export') },\n")}  ];
  return (
    <section className={open ? 'panel open' : 'panel'} onClick={() => setOpen(!open)}>
      <h2>Orders ({orders.length})</h2>
${jsxWhen('DEBUG', false, '      <pre>{JSON.stringify(orders)}</pre>\n')}      <ul>
        {orders.map((order) => <li key={order.id} onClick={() => onPick(order.id)}>{order.id}</li>)}
      </ul>
      {actions.map(({ label, run }) => <button key={label} onClick={run}>{label}</button>)}
    </section>
  );
}
`;
}

function header(when) {
  return `import { useState } from 'react';\nimport { request, store } from './io';\n${when('DEBUG', false, "import { trace } from './trace';\n")}`;
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

/**
 * A TSX module of about 200 lines in three parts, of which `gated` have directives. With `repeatsName`, it declares
 * one `const` in two branches.
 */
function projectFile(withDirectives, gated, repeatsName) {
  const when = directives(withDirectives ? '// #' : undefined);
  const jsxWhen = (condition, wins, then) =>
    withDirectives ? `{/* #if ${condition} */}\n${then}{/* #endif */}\n` : when(condition, wins, then);
  const plain = directives();
  const part = (n) =>
    n < gated ? service(n, when) + component(n, when, jsxWhen) : service(n, plain) + component(n, plain, plain);
  const limit = repeatsName ? when('PRO', true, 'export const LIMIT = 1000;\n', 'export const LIMIT = 10;\n') : '';
  return header(when) + limit + times(3, part);
}

/** A TypeScript file of about 1.5 kB for each unit. One unit in `spacing` has directives. */
function largeFile(units, prefix, spacing = 1) {
  const when = directives(prefix);
  return header(when) + times(units, (n) => service(n, n % spacing === 0 ? when : directives()));
}

/** A component of 2 kB as a library for two platforms has them: gated imports, a third of its text lost, Chinese comments. */
function smallFile(n, prefix) {
  const when = directives(prefix);
  const handlers = (names, call) =>
    names
      .map((name) => `    on${name}(event: Event) {\n      ${call}('${name}', event, { index: ${n} });\n    },\n`)
      .join('');
  const names = ['Change', 'Focus', 'Blur', 'Confirm', 'Cancel', 'Clear'];
  return `import { Component } from './base';
${when('PRO', true, "import { emit } from './events';\n", "import { trigger } from './native';\n")}
/** 输入框 ${n} */
Component({
  props: { value: '', placeholder: '请输入', disabled: false, maxLength: 140 },
  methods: {
${handlers(['Tap', 'Press', 'Scroll'], 'this.notify')}${when('PRO', true, handlers(names, 'emit'), handlers(names, 'trigger'))}  },
${when('DEBUG', false, "  didMount() {\n    console.log('mounted', this.props);\n  },\n")}});
`;
}

module.exports = { SYMBOLS, projectFile, largeFile, smallFile, times };
