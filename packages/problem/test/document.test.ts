import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS, parseDocument, withTraining } from '../src/document/index.ts';
import { operator, refusal, smallDocument } from './problems.ts';

const text = `version: 1 # Wärme
name: plate
parameters:
  - { name: y, min: 1e-6, max: 10, scale: log }
  - { name: b, min: -0, max: pi/4 }
system:
  operator:
    - &first { coefficient: 1, matrix: a0.mtx }
    - { <<: *first, coefficient: y }
  load:
    - coefficient: cos(b)
      vector: f.mtx
outputs:
  top: { linear: [{ coefficient: 1, vector: p.mtx, column: 2 }] }
  price: { constant: 3 * y^2, quadratic: [*first] }
training: { tolerance: 1e-6 }
`;
const first = { coefficient: 1, matrix: 'a0.mtx' };
const expected = {
  version: 1,
  name: 'plate',
  parameters: [
    { name: 'y', min: 1e-6, max: 10, scale: 'log' },
    { name: 'b', min: 0, max: 'pi/4' },
  ],
  system: {
    operator: [first, { ...first, coefficient: 'y' }],
    load: [{ coefficient: 'cos(b)', vector: 'f.mtx' }],
  },
  outputs: {
    top: { linear: [{ coefficient: 1, vector: 'p.mtx', column: 2 }] },
    price: { constant: '3 * y^2', quadratic: [first] },
  },
  training: { tolerance: 1e-6 },
};

describe('a document is read', () => {
  test.each([
    ['from YAML', text],
    ['from YAML that declares 1.1', `%YAML 1.1\n---\n${text}`],
    ['with a mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['with CR', text.replaceAll('\n', '\r')],
    ['gzipped, in UTF-16', gzipSync(Buffer.from(text, 'utf16le'))],
    ['in a legacy code page', Buffer.from(text, 'latin1')],
    ['from compact JSON', JSON.stringify(expected)],
    ['from JSON indented with tabs', JSON.stringify(expected, null, '\t')],
    ['from an object', expected],
  ])('%s', (_, source) => {
    const document = parseDocument(source);
    expect(document).toStrictEqual(expected);
    expect(Object.keys(document.outputs)).toEqual(['top', 'price']);
  });

  test('with Greek names and a fixed parameter', () => {
    const greek = text.replace(/\by\b/g, 'μ1').replace('max: 10', 'max: 1e-6');
    expect(parseDocument(greek).parameters[0]).toMatchObject({ name: 'μ1', max: 1e-6 });
  });
});

describe('a fault is reported with its file, line and field', () => {
  test.each([
    ['parameters:', 'paramters:', 3, 'unknown key "paramters"; did you mean "parameters"?'],
    ['vector: f', 'vektor: f', 12, 'system.load[0]: unknown key "vektor"; did you mean "vector"?'],
    ['tolerance', 'max_size', 16, 'training: unknown key "max_size"; did you mean "maxSize"?'],
    ['      vector: f.mtx\n', '', 11, 'system.load[0]: the key "vector" is missing'],
    ['version: 1', '#', 2, 'the key "version" is missing; add it, with 1'],
    ['version: 1', 'version: 2\nmesh: a', 1, 'version: 2 is newer'],
    ['version: 1', 'version: 0', 1, 'version: must be 1, not 0'],
    ['plate', '../plate', 2, 'name: "../plate" is not a valid model name'],
    ['plate', 'Ab'.repeat(16), 2, 'looks like an id'],
    ['max: 10', 'max: null', 4, 'parameters[0].max: must be a number or a string, not null'],
    ['max: 10', 'max: .inf', 4, 'not Infinity'],
    ['max: 10', 'max: 1,5', 4, 'a decimal mark is a point'],
    ['cos(b)', 'true', 11, 'system.load[0].coefficient: must be a number or a string, not true'],
    ['max: 10', 'max: 1e-7', 4, '"y" has min 0.000001 above max 1e-7'],
    ['min: 1e-6', 'min: 0', 4, '"y" has a log scale, which needs min above 0'],
    ['min: -0, max: pi/4', 'min: -1e308, max: 1e308', 5, 'too wide'],
    ['scale: log', 'scale: logs', 4, 'must be "linear" or "log"'],
    ['pi/4', 'y/4', 5, 'parameters[1].max: in "y/4"'],
    ['pi/4', '1/0', 5, 'no finite value'],
    ['name: b', 'name: y', 5, 'parameters[1].name: "y" is already the name of a parameter'],
    ['name: b', 'name: sin', 5, '"sin" is already the name of a built-in'],
    ['name: b', 'name: a-b', 5, '"a-b" is not a valid name'],
    ['top:', 'b:', 14, 'outputs.b: "b" is already the name of a parameter'],
    ['top:', 'pi:', 14, '"pi" is already'],
    ['top:', '12:', 14, '"12" is not a valid name'],
    ['top:', '"a\\nb": null\n  top:', 14, 'is not a valid name'],
    ['top:', '__proto__:', 14, '"__proto__" is reserved'],
    ['name: b', 'name: constructor', 5, '"constructor" is reserved'],
    ['training:', '__proto__:', 16, 'unknown key "__proto__"'],
    ['price:', 'top:', 15, 'the key "top" is given twice'],
    ['cos(b)', 'cos(bb)', 11, 'unknown name "bb"; did you mean "b"?'],
    ['y^2', 'top^2', 15, 'outputs.price.constant: in "3 * top^2"'],
    ['cos(b)', 'cos(b', 11, 'this "(" is not closed'],
    ['column: 2', 'column: 1.5', 14, 'outputs.top.linear[0].column: must be a whole number'],
    ['tolerance: 1e-6', 'tolerance: "1e-6"', 16, 'training.tolerance: must be a number'],
    ['tolerance: 1e-6', 'tolerance: 0', 16, 'must be greater than 0'],
    ['tolerance: 1e-6', 'samples: 1e9', 16, `must be at most ${LIMITS.samples}`],
    ['tolerance: 1e-6', 'maxSize: 1e9', 16, `must be at most ${LIMITS.maxSize}`],
    ['  load:', '\tload:', 10, 'tabs'],
    ['plate', 'a: b', 2, 'not valid YAML or JSON'],
    ['plate', '!!binary aGk=', 2, 'not valid YAML or JSON'],
    ['[*first]', '[*frist]', 15, 'the alias "*frist" has no anchor'],
    ['training:', '---\ntraining:', 16, 'a second document'],
  ])('%j as %j', (from, to, line, cause) => {
    const message = refusal(() => parseDocument(text.replace(from, to), 'p.yaml'));
    expect(message).toContain(`p.yaml, line ${line}: `);
    expect(message).toContain(cause);
  });

  test('or only its field, in an object', () => {
    expect(refusal(() => parseDocument({ ...smallDocument, parameters: [] }))).toBe(
      'problem: parameters: must not be empty',
    );
  });
});

describe('a document is refused as a whole', () => {
  const levels = Array.from(
    { length: 12 },
    (_, i) => `l${i + 1}: &l${i + 1} [${`*l${i},`.repeat(9)}]`,
  );
  const merges = Array.from(
    { length: 40 },
    (_, i) => `- &l${i + 1} {a: {<<: *l${i}}, b: {<<: *l${i}}}`,
  );
  const tooManyTerms = { operator: Array(LIMITS.terms + 1).fill(operator[0]) };

  test.each([
    ['when empty', '# nothing\n', 'is empty'],
    ['as a list', '- 1', 'must be an object'],
    ['as a matrix', '%%MatrixMarket matrix array real general\n1 1\n1\n', 'this is a matrix'],
    ['as an alias bomb', ['l0: &l0 [x]', ...levels].join('\n'), 'aliases'],
    ['as a merge bomb', ['- &l0 {x: 1}', ...merges].join('\n'), 'aliases'],
    ['with long aliases', `a: &a ${'x'.repeat(9000)}\nb: [${'*a,'.repeat(900)}]`, 'limit of 1 MiB'],
    ['with many aliases', `a: &a x\nb: [${'*a,'.repeat(1001)}]`, 'more than 1000 aliases'],
    ['when it holds itself', 'a: &a [*a]', 'contains itself'],
    ['when it merges itself', 'a: &a { <<: *a }', 'aliases'],
    ['when deep', '['.repeat(100) + ']'.repeat(100), 'nested more than'],
    ['when deeper than the stack', '['.repeat(20_000) + ']'.repeat(20_000), 'nested more than'],
    ['when long', text.padEnd(LIMITS.documentBytes + 1), 'limit of 1 MiB'],
    ['with too many terms', { ...smallDocument, system: tooManyTerms }, 'at most 1000 items'],
  ])('%s', (_, source, cause) => {
    expect(refusal(() => parseDocument(source))).toContain(cause);
  });

  test('for duplicate keys in JSON', () => {
    expect(refusal(() => parseDocument('{"name": "a",\n"name": "b"}'))).toContain(
      'line 2: the key',
    );
  });
});

test('withTraining replaces only the options given, and checks them', () => {
  const document = parseDocument(text);
  const changed = withTraining(document, { seed: 4, tolerance: undefined });
  expect(changed.training).toStrictEqual({ tolerance: 1e-6, seed: 4 });
  expect(document).toStrictEqual(expected);
  expect(refusal(() => withTraining(document, { samples: NaN }))).toContain('samples: must be');
});

describe('a document as people type it', () => {
  const json = JSON.stringify({ ...expected, description: 'a // b' }, null, 1);

  test.each([
    ['with a choice in capitals', text.replace('scale: log', 'scale: LOG')],
    ['with an empty description and section', `${text}description:\ndefine:\n`],
    [
      'with no-break spaces',
      text.replace('version: ', 'version:\u00a0').replace('  - ', '\u00a0 - '),
    ],
  ])('is read %s', (_, typed) => expect(parseDocument(typed)).toEqual(expected));

  test('is read with comments in its JSON, and keeps its own text', () => {
    const typed = `// a note\n${json.replace('"plate",', '"plate", /* another\n one */')}`;
    expect(parseDocument(typed)).toEqual(JSON.parse(json));
    expect(parseDocument(`${text}description: "5:\u00a0m"`).description).toBe('5:\u00a0m');
  });

  test.each([
    [
      text.replace('column: 2 }]', 'column: 2 }'),
      'line 14: not valid YAML or JSON: the [ in column 18',
    ],
    [
      text.replace('scale: log }', 'scale: log'),
      'line 4: not valid YAML or JSON: the { in column 5',
    ],
    [text.replace('plate', '"plate'), 'line 2: not valid YAML or JSON: the " in column 7'],
    [json.replace('"plate"', '"plate'), 'line 3: not valid YAML or JSON: the " in column 10'],
    [text.replace('cos(b)', 'cos((b + 1)'), 'at character 4: this "(" is not closed'],
    [text.replace('cos(b)', ''), 'coefficient: must be'],
  ])('has an open bracket, quote or value reported where it is: %#', (typed, fault) => {
    expect(refusal(() => parseDocument(typed))).toContain(fault);
  });
});
