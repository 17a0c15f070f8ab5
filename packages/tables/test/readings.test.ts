import { readObservations } from '@ritz/tables';
import { expect, it } from 'vitest';

const model = {
  parameters: [{ name: 'power' }, { name: 'pad' }],
  outputs: ['chip', 'case'],
  time: {},
};
const read = (text, options?, own = model) => readObservations(text, 'log.csv', own, options);

it('reads each row as a steady state, and passes over remarks', () => {
  expect(read('Power;chip;case;note\n1,5;40;#N/A;cold day\n2;--;30,25;2nd try\n')).toEqual([
    { parameters: { power: 1.5 }, readings: { chip: 40, case: null } },
    { parameters: { power: 2 }, readings: { chip: null, case: 30.25 } },
  ]);
  expect(read('time,chip\n0,40\n', { ignore: ['Time'] })).toEqual([
    { parameters: {}, readings: { chip: 40 } },
  ]);
});

it('steps through the gaps of a log', () => {
  const log = 'time,power,chip\n10,,20\n11,1,21\n12,,22\n13,1,\n14,,\n15,2,25\n18,3,28\n19,,\n';
  expect(read(log, { from: {} })).toEqual([
    {
      parameters: { power: [1, 1, 1, 2, 2, 3, 3, 3, 3] },
      ...{ start: 10, step: 1, steps: 9, from: {} },
      readings: { chip: [21, 22, null, null, 25, null, null, 28, null] },
    },
  ]);
});

it('keeps steps that are uneven by design', () => {
  expect(read('t,chip\n0,0\n1,1\n3,2\n7,3\n15,4\n')[0].step).toEqual([1, 2, 4, 8]);
});

it.each([
  ['power,chip,chpi\n1,2,3', /a column matches no output.*"chpi"; did you mean "chip"/],
  ['power,chip (K)\n1,2', /is "chip \(K\)" meant\? Ritz converts no units/],
  ['power\n1', /no column has the name of an output; .* chip or case/],
  ['power,chip\n', /no row under the header/],
  ['power,chip\n1,2\n,3', /line 3, column power: the cell is empty/],
  ['power,chip\n1,OVER', /line 2, column chip: "OVER" is not a finite number/],
  ['time,power,chip\n0,1,1\n1,,2\n2,3,3', /power has a gap at the time "1"/],
  ['time,chip\n0,1\n,2', /line 3, column time: the cell is empty/],
  ['pad,chip\n1,2', /pad has a column and a value too/],
])('refuses %j', (text, message) => {
  expect(() => read(text, { parameters: { pad: 1 } })).toThrow(message);
});

it('does not take a log for steady states unasked', () => {
  const steady = { ...model, time: undefined };
  expect(() => read('time,chip\n0,1\n1,2', {}, steady)).toThrow(/the model is steady; .*"ignore"/);
});

const labelled = {
  ...model,
  parameters: [{ name: 'power', unit: 'W/m2' }, { name: 'pad' }],
  outputDetails: { chip: { unit: 'degC' } },
};

it.each([
  'time,power (W/m²),chip [°C]',
  'power (W/m2)\r\n\r\nt (s), "Power [W/m^2]", chip (deg C)',
  't_s,power,chip(degC)',
])("takes a heading with the model's own unit: %j", (header) => {
  expect(read(`${header}\n0,1,20\n1,2,21\n`, {}, labelled)).toMatchObject([
    { parameters: { power: 2 }, readings: { chip: [21] } },
  ]);
});

it.each(['power (kW/m2),chip', 'power,chip [K]', 'pad (mm),chip', 'power (w/m2),chip (K)'])(
  'refuses any other unit: %s',
  (header) => {
    expect(() => read(`${header}\n1,20\n`, {}, labelled)).toThrow(/meant\? Ritz converts no units/);
  },
);

it.each(['(hrs)', '[hour]', '(msec)', '( min )', '[day]', '(years)', 'in hours', '(h) elapsed'])(
  'does not take "time %s" for seconds',
  (unit) => expect(() => read(`time ${unit},chip\n0,40\n1,41\n`)).toThrow('is not in seconds'),
);

it.each(['(s)', '[ sec ]', 'in seconds', 'of day (s)'])('takes "time %s"', (unit) => {
  expect(read(`time ${unit},chip\n0,40\n2,41\n`)).toMatchObject([{ step: 2 }]);
});

it.each(['T_room', 'T (°C)', 'T out', 'T', 'T_s'])(
  'does not take the column %s for the time',
  (name) => {
    expect(() => read(`${name},chip\n20,40\n21,41\n`)).toThrow('matches no output or parameter');
  },
);

it('does not take the unit off a heading that only ends like another', () => {
  const own = { ...labelled, outputs: ['maxpower'] };
  expect(() => read('maxpower (W/m2),power (W/m2)\n1,2', {}, own)).toThrow('converts no units');
});

it.each([',', '\t', '|'])('splits at %j a header that has a unit at each end', (mark) => {
  const log = 'chip (degC),time (s)\n20,0\n21,2\n'.replaceAll(',', mark);
  expect(read(log, {}, labelled)).toMatchObject([{ step: 2, readings: { chip: [21] } }]);
});

it('takes a unit that has brackets of its own', () => {
  const own = { ...labelled, parameters: [{ name: 'pad', unit: 'W/(m K)' }] };
  expect(read('pad (W/(m K)),chip\n1,20\n', {}, own)).toMatchObject([{ parameters: { pad: 1 } }]);
});

it('passes over a heading with a unit that is to be ignored, in any case', () => {
  const [table, ignore] = ['power (W/m2),chip\n1,20\n', ['Power (W/m2)']];
  expect(read(table, { ignore }, labelled)).toEqual([{ parameters: {}, readings: { chip: 20 } }]);
});

it.each(['max power (W/m2)', 'power (W/m2) "set"'])('leaves the heading %s as it is', (other) => {
  const table = `,power (W/m2),${other},chip\n0,1,2,20\n`;
  expect(read(table, { ignore: [other] }, labelled)).toMatchObject([{ parameters: { power: 1 } }]);
});

// R writes "Time (min)" as "Time..min.".
it.each(['Time..min.', 'time.ms', 't-h', 'time {h}', 'time <ms>', 'time:min', 't (hrs)'])(
  'does not take %s for seconds',
  (name) => expect(() => read(`${name},chip\n0,40\n1,41\n`)).toThrow('is not in seconds'),
);

it.each(['T (s)', 'T [sec]', 't （s）', 'Time..s.'])('takes %s for the time', (name) => {
  expect(read(`${name},chip\n0,40\n2,41\n`)).toMatchObject([{ step: 2 }]);
});
