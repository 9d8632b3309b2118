// Seeded spec files that use all that Mocha has, in plain JavaScript so that Mocha's own command can run them too.
import { fc } from './property.js';

/** Only a body that never ends in time is ever under this limit, so a slow machine changes no verdict. */
const TIGHT_MS = 30;
const HOOKS = ['before', 'beforeEach', 'afterEach', 'after'];

const PRELUDE = `import { appendFileSync } from 'node:fs';
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const calls = {};
const isFirst = (name) => (calls[name] = (calls[name] ?? 0) + 1) === 1;
// With STRAY_LOG set, an error that would outlive its test is written down instead of being made.
function stray(context, name, make) {
  if (!process.env.STRAY_LOG) return make();
  const isAfter = context.test.title.startsWith('"after all"');
  const maker = isAfter ? null : (context.test.type === 'test' ? context.test : context.currentTest).title;
  appendFileSync(process.env.STRAY_LOG, JSON.stringify({ name, maker }) + '\\n');
}
`;

const THROWN = [
  (name) => `new Error('${name}!')`,
  (name) => `new TypeError('${name}!')`,
  (name) => `Object.assign(new Error('${name}!'), { matcherName: 'toBe' })`,
  (name) => `'${name}!'`,
  (name) => `{ code: '${name}!' }`,
  (name) => `{ message: '${name}!' }`,
  () => '42',
  () => 'undefined',
  () => 'null',
];

// Each gives a function's head and its statements. `x` is what it throws.
const PASSING = [
  () => ['function ()', ''],
  () => ['async function ()', 'await wait(1);'],
  () => ['function ()', 'return { then: (resolve) => resolve() };'],
  () => ['function (done)', 'setTimeout(done, 1);'],
  () => ['function (done)', 'done(null);'],
  () => ['async function ()', `await wait(${TIGHT_MS + 10});`],
  ({ x }) => ['async function ()', `const early = Promise.reject(${x}); await wait(3); await early.catch(() => {});`],
];
const SKIPPING = [
  () => ['function ()', 'this.skip();'],
  () => ['async function ()', 'await wait(1); this.skip();'],
  () => ['function (done)', 'setTimeout(() => this.skip(), 1);'],
];
const FAILING = [
  ({ x }) => ['function ()', `throw ${x};`],
  ({ x }) => ['async function ()', `await wait(1); throw ${x};`],
  ({ x }) => ['function ()', `return Promise.reject(${x});`],
  ({ x }) => ['function (done)', `setTimeout(() => done(${x}), 1);`],
  ({ x }) => ['function (done)', `throw ${x};`],
  ({ x }) => ['function (done)', `setTimeout(() => { throw ${x}; }, 1);`],
  ({ x }) => ['function ()', `setImmediate(() => { throw ${x}; }); return new Promise(() => {});`],
  () => ['async function (done)', 'await wait(1); done();'],
  ({ x, name }) => ['function ()', `if (isFirst('${name}')) throw ${x};`],
];
const OVERRUNNING = [
  () => ['function ()', 'return new Promise(() => {});'],
  () => ['function (done)', ''],
  () => ['async function ()', `await wait(${TIGHT_MS + 15});`],
  ({ x }) => ['async function ()', `await wait(${TIGHT_MS + 15}); throw ${x};`],
  () => ['function (done)', `setTimeout(done, ${TIGHT_MS + 15});`],
  // These two would reach the next test through the `this` that they share.
  () => ['async function ()', `await wait(${TIGHT_MS + 15}); if (!process.env.STRAY_LOG) this.skip();`],
  () => ['async function ()', `await wait(${TIGHT_MS + 15}); if (!process.env.STRAY_LOG) this.timeout(1);`],
];
const STRAYING = [
  (x) => `setTimeout(() => { throw ${x}; }, 20)`,
  (x) => `setTimeout(() => { throw ${x}; }, 300)`,
  (x) => `void Promise.reject(${x})`,
  (x) => `void wait(20).then(() => { throw ${x}; })`,
].map((make) => ({ name }) => ['function ()', `stray(this, '${name}', () => ${make(`new Error('${name}!')`)});`]);
const TWICE = [() => ['function (done)', 'done(); done();']];

function body(weights) {
  const lists = { PASSING, SKIPPING, FAILING, OVERRUNNING, STRAYING, TWICE };
  const kinds = Object.entries(weights).map(([kind, weight]) => ({
    weight,
    arbitrary: fc.record({ kind: fc.constant(kind), write: fc.constantFrom(...lists[kind]) }),
  }));
  return fc.record({
    action: fc.oneof(...kinds),
    thrown: fc.constantFrom(...THROWN),
    limitBy: fc.constantFrom('number', 'text', 'chain', 'suite'),
  });
}

const hook = fc.constantFrom(...HOOKS).chain((kind) => {
  // What a `before` leaves running serves its suite, and so fails whichever check it then meets.
  const strays = kind === 'before' ? {} : { STRAYING: 1 };
  return fc.record({
    kind: fc.constant(kind),
    body: body({ PASSING: 12, SKIPPING: 1, FAILING: 3, OVERRUNNING: 1, ...strays }),
  });
});
const test = fc.record({
  form: fc.constantFrom(...Array(12).fill('it'), 'specify', 'it.skip', 'empty'),
  retries: fc.constantFrom(0, 0, 0, 0, 0, 1),
  body: body({ PASSING: 10, SKIPPING: 2, FAILING: 6, OVERRUNNING: 3, STRAYING: 2, TWICE: 1 }),
});
const suite = (depth) =>
  fc.record({
    form: fc.constantFrom(...Array(11).fill('describe'), 'describe.skip'),
    limitBy: fc.constantFrom('none', 'none', 'none', 'this', 'chain'),
    retries: fc.constantFrom(0, 0, 0, 0, 0, 0, 1),
    hooks: fc.array(hook, { maxLength: 3 }),
    tests: fc.array(test, { minLength: depth === 0 ? 1 : 0, maxLength: 3 }),
    suites: depth === 0 ? fc.constant([]) : fc.array(suite(depth - 1), { minLength: depth - 1, maxLength: 2 }),
  });

/** The files' texts, by name. A test's title is `G-1 t`, and a hook's `H1`. What one throws has its name and a `!`. */
export function generateSpecs(seed, count) {
  let names = 0;

  function writeFunction({ action, thrown, limitBy }, name, isTight, isTest) {
    const [head, statements] = action.write({ x: thrown(name), name });
    const isInherited = isTight && limitBy === 'suite';
    const isChained = isTest && limitBy === 'chain';
    const limits = action.kind === 'OVERRUNNING' ? [TIGHT_MS, `'${TIGHT_MS}ms'`] : isTight ? [0, "'1m'"] : [];
    const limit = action.kind === 'OVERRUNNING' && isInherited ? undefined : limits[limitBy === 'text' ? 1 : 0];
    const own = limit === undefined || isChained ? '' : `this.timeout(${limit}); `;
    return [`${head} { ${own}${statements} }`, limit !== undefined && isChained ? `.timeout(${limit})` : ''];
  }

  function writeContents({ hooks, tests, suites }, isTight) {
    return [
      ...hooks.map(({ kind, body }) => {
        const name = `H${++names}`;
        return `${kind}('${name}', ${writeFunction(body, name, isTight, false)[0]});`;
      }),
      ...tests.map(({ form, retries, body }) => {
        const name = `G-${++names}`;
        if (form === 'empty') return `it('${name} t');`;
        const [callback, chain] = writeFunction(body, name, isTight, true);
        const retrying = retries ? callback.replace('{ ', `{ this.retries(${retries}); `) : callback;
        return `${form}('${name} t', ${retrying})${chain};`;
      }),
      ...suites.map((inner) => {
        const settings = [
          inner.limitBy === 'this' ? `this.timeout(${TIGHT_MS});` : '',
          inner.retries ? `this.retries(${inner.retries});` : '',
        ];
        const title = `S${++names}`;
        // In this Mocha, a limit that is set on a finished suite reaches none of its tests.
        const contents = writeContents(inner, isTight || inner.limitBy === 'this');
        const chain = inner.limitBy === 'chain' ? `.timeout(${TIGHT_MS})` : '';
        return `${inner.form}('${title}', function () { ${settings.join(' ')}\n${contents}\n})${chain};`;
      }),
    ].join('\n');
  }

  const files = fc.sample(suite(2), { seed, numRuns: count, unbiased: true });
  return Object.fromEntries(
    files.map((file, index) => [`${index}.spec.mjs`, `${PRELUDE}${writeContents(file, false)}\n`]),
  );
}
