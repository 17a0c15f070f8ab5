import { expect, it } from 'vitest';
import { nearestName, unknownName } from '../src/index.ts';

it.each([
  ['lenght', ['height', 'length'], 'length'],
  ['lenght', ['height', 'width'], undefined],
  ['conductivity', ['diffusion', 'convection', 'reaction'], undefined],
  ['capacity', ['diffusion', 'convection', 'reaction'], undefined],
  ['konvektion', ['diffusion', 'convection', 'reaction'], 'convection'],
  ['tol', ['tolerance', 'samples'], 'tolerance'],
  ['K', ['k', 'm'], 'k'],
  ['q', ['k'], undefined],
  ['k5', ['k1', 'k2'], undefined],
])('takes %s among %j for %s', (name, valid, meant) => {
  expect(nearestName(name, valid)).toBe(meant);
});

it('lists the valid names when it has no suggestion', () => {
  expect(unknownName('key', 'x', ['a', 'b'])).toBe('unknown key "x" (valid: a, b)');
  const many = Array.from({ length: 20 }, (_, k) => `p${k}`);
  expect(unknownName('key', 'x', many)).toMatch(/p15 and 4 more\)$/);
});

it.each([
  ['key', 'youngs_modulus', ['modulus', 'poisson'], 'Ritz calls it "modulus" (valid: modulus,'],
  ['key', 'density', ['diffusion', 'capacity'], 'the density times the specific heat'],
  ['key', 'emissivity', ['flux', 'transfer'], 'add 273.15'],
  ['key', 'emissivity', ['traction'], '"emissivity" (valid: traction)'],
  ['name', 'T', ['t', 'u', 'u_x'], 'such as a temperature, is "u"'],
  ['parameter', 'h', ['transfer'], '"h" (valid: transfer)'],
])('knows what others mean by the %s %s, where that is valid', (kind, name, valid, advice) => {
  expect(unknownName(kind, name, valid)).toContain(advice);
});
